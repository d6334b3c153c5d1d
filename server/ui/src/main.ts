// The page. Data flows one way: controls change the App, which calls the server,
// and every view then draws itself from the App in the next frame.

/*! Bundles Protobuf-ES (Apache-2.0 and BSD-3-Clause, © Buf Technologies, Inc. and Google Inc.) and Connect-ES (Apache-2.0, © The Connect Authors). */
import { onPaint, repaint } from "./frame";
import { App } from "./model/app";
import { example, examples } from "./model/examples";
import { CurvePlot } from "./plot/curve";
import { ItemsPlot } from "./plot/items";
import { answerCard } from "./view/answer";
import { controls } from "./view/controls";
import { downloads } from "./view/downloads";
import { examplePicker } from "./view/example-picker";
import { paintMarks } from "./view/marks";
import { nextBest } from "./view/next-best";
import { notice } from "./view/notice";
import { pivotTable } from "./view/pivot-table";
import { focusFormField, problemForm } from "./view/problem-form";
import { ruleList } from "./view/rule-list";
import { Tables } from "./view/tables";
import { Upload } from "./view/upload";

const app = new App(example(Object.keys(examples)[0]));
const tables = new Tables(app);
const upload = new Upload(app);

for (const view of [examplePicker, problemForm, controls, answerCard, nextBest, ruleList, pivotTable, downloads]) onPaint(view(app));
onPaint(notice(app, upload, (place) => (place.area === "form" ? focusFormField(place) : tables.focus(place))));
for (const view of [tables, upload, new ItemsPlot(app), new CurvePlot(app)]) onPaint(() => view.paint());
onPaint(() => paintMarks(app));
repaint();
