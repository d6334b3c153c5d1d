// Opening a file. The server reads it; this dialog only gathers the choices that it asks for.
import { failureOf, tables, type Failure } from "../api";
import { repaint } from "../frame";
import type { App } from "../model/app";
import { groupOf, nameOf } from "../model/problem";
import type { TableRequest } from "../model/rules";
import { counted, show } from "../numbers";
import type { Problem, ReadTableResponse } from "../schema";
import { byId, sentence, setText } from "./dom";
import { Rows } from "./rows";
import { Choices } from "./upload-choices";

/** ReadTable's limit, checked here too so that a huge file is refused unread. */
const MAX_BYTES = 128 << 20;

export class Upload {
  /** Set when the server wants a token, which the page's notice asks for. */
  failure?: Failure;
  private readonly dialog = byId<HTMLDialogElement>("upload");
  private readonly preview = new Rows(byId("upload-preview"));
  private readonly choices = new Choices(() => void this.read());
  private file?: File;
  private call?: AbortController;
  private request: TableRequest = {};
  private result?: ReadTableResponse;

  constructor(private readonly app: App) {
    const picker = byId<HTMLInputElement>("file");
    byId("open").onclick = () => picker.click();
    picker.onchange = () => {
      this.open(picker.files?.[0]);
      picker.value = "";
    };
    acceptDrops((file) => this.open(file));
    byId("upload-retry").onclick = () => void this.read();
    byId("upload-cancel").onclick = () => this.dialog.close();
    byId("upload-use").onclick = () => this.use();
    this.dialog.onclose = () => {
      if (!this.dialog.open) this.call?.abort();
    };
  }

  retry(): void {
    if (this.failure) void this.read();
  }

  paint(): void {
    const problem = this.result?.problem;
    byId("upload-preview").hidden = byId<HTMLButtonElement>("upload-use").disabled = !problem;
    if (problem && this.dialog.open) this.preview.draw(problem.values.length, (item) => ({ cells: previewCells(problem, item) }), [problem]);
  }

  private open(file?: File): void {
    if (!file) return;
    this.file = file;
    setText(byId("upload-title"), file.name);
    this.choices.reset();
    void this.read();
  }

  private async read(): Promise<void> {
    const { file } = this;
    this.call?.abort();
    this.call = new AbortController();
    const { signal } = this.call;
    this.failure = this.result = undefined;
    if (!this.dialog.open) this.dialog.showModal();
    this.say("Reading…");
    if (!file || file.size > MAX_BYTES) {
      this.say("The file is larger than the page’s limit of 128 MiB. The command line reads larger ones.", true);
      return;
    }
    const content = await file.arrayBuffer().catch(() => undefined);
    if (signal.aborted) return;
    if (!content) {
      this.say("The browser cannot read this. If it is a file that has just changed, open it again.", true);
      return;
    }
    try {
      this.request = { ...this.choices.request(), content: new Uint8Array(content) };
      this.showResult(await tables.readTable({ ...this.request, includeRows: true }, { signal }));
    } catch (reason) {
      if (signal.aborted) return;
      const failure = failureOf(reason);
      this.say(failure.message, true);
      byId("upload-retry").hidden = false;
      if (failure.remedy !== "token") return;
      this.failure = failure;
      this.dialog.close();
    }
  }

  private showResult(result: ReadTableResponse): void {
    const { problem, fault, sheets, notes } = result;
    this.result = result;
    if (problem && sheets.length === 0) {
      this.use();
      return;
    }
    this.choices.update(result);
    // Cancel was the only control when the dialog opened, and Enter should not throw the file away.
    if (document.activeElement === byId("upload-cancel")) this.dialog.querySelector<HTMLElement>("label:not([hidden]) select")?.focus();
    if (problem) {
      this.preview.setColumns(previewTitles(problem).map((title, i) => ({ title, width: `minmax(5em, ${i ? 1 : 2}fr)`, numeric: i > 0 })));
      this.say([`${counted(problem.values.length, "item")} read.`, ...notes.map(sentence)].join(" "));
    } else if (fault) {
      const advice = fault.field ? "Change the marked choice, or mend the file." : sheets.length > 0 ? "Mend the file, or choose other columns." : "";
      if (!this.choices.isUnchosen(fault.field)) this.say(`${sentence(fault.message)} ${advice}`, true);
      else this.say(`Choose the ${sheets.length > 1 ? "sheet and the " : ""}columns that hold each item’s value and weight.`);
    }
  }

  private use(): void {
    const { file, result } = this;
    if (!file || !result?.problem) return;
    this.dialog.close();
    this.result = undefined;
    const about = [`From ${file.name}.`, ...result.notes.map(sentence)].join(" ");
    const table = result.sheets.length > 0 ? { request: this.request, rows: result.itemRows } : undefined;
    this.app.load({ problem: result.problem, title: file.name, about, file: table });
    if (result.problem.budget === undefined) byId("budget").focus();
  }

  private say(text: string, bad = false): void {
    setText(byId("upload-message"), text);
    byId("upload-message").classList.toggle("fault", bad);
    byId("upload-retry").hidden = true;
    repaint();
  }
}

function previewTitles({ upperBounds, groups }: Problem): string[] {
  return ["Item", "Value", "Weight", ...(upperBounds.length > 0 ? ["Upper bound"] : []), ...(groups.length > 0 ? ["Group"] : [])];
}

function previewCells(problem: Problem, item: number): string[] {
  const numbers = [problem.values, problem.weights, problem.upperBounds].filter((list) => list.length > 0).map((list) => show(list[item], 15));
  return [nameOf(problem, item), ...numbers, ...(problem.groups.length > 0 ? [groupOf(problem, item)] : [])];
}

function acceptDrops(open: (file?: File) => void): void {
  const mark = (on: boolean): boolean => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    mark(true);
  });
  addEventListener("dragleave", () => mark(false));
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    mark(false);
    open(event.dataTransfer.files[0]);
  });
}
