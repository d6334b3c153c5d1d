// The menu of built-in examples, which also names the file on show.
import { watcher } from "../frame";
import type { App } from "../model/app";
import { example, examples } from "../model/examples";
import { shorten } from "../numbers";
import { byId, el } from "./dom";

export function examplePicker(app: App): () => void {
  const select = byId<HTMLSelectElement>("example");
  const titles = Object.keys(examples);
  select.onchange = () => app.load(example(select.value));
  const newSource = watcher();

  return () => {
    if (!newSource(app.draft.source)) return;
    const { title } = app.draft.source;
    const file = titles.includes(title) ? [] : [el("option", { disabled: true, selected: true }, shorten(title, 28))];
    select.replaceChildren(...file, ...titles.map((text) => el("option", { selected: text === title }, text)));
  };
}
