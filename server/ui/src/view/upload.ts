// Opening a file. The server reads it; this dialog only gathers the choices that it asks for.
import { failureOf, tables, type Failure } from "../api";
import { repaint } from "../frame";
import type { App } from "../model/app";
import { groupOf, nameOf } from "../model/problem";
import { counted, shorten, show } from "../numbers";
import type { Problem, ReadTableResponse, TableColumn } from "../schema";
import { byId, capitalised, el, setText } from "./dom";
import { Rows } from "./rows";

/** ReadTable's limit, checked here too so that a huge file is refused unread. */
const MAX_BYTES = 128 << 20;
const ROLES = ["value", "weight", "name", "upper", "group"] as const;
/** Choices that stay out of sight until a fault asks for them. */
const RARE_CHOICES = ["decimal_mark", "skip_incomplete", "total_rows", "encoding"];

/** Each control has the name of its ReadTableRequest field. */
const choice = (field: string): HTMLSelectElement => byId<HTMLSelectElement>(field);
const labelFor = (field: string): HTMLElement => choice(field).parentElement as HTMLElement;

export class Upload {
  /** A failure that the page's notice should show, since the dialog cannot mend it. */
  failure?: Failure;
  private readonly dialog = byId<HTMLDialogElement>("upload");
  private readonly preview = new Rows(byId("upload-preview"));
  private file?: File;
  private call?: AbortController;
  private result?: ReadTableResponse;
  private listedSheet?: string;

  constructor(private readonly app: App) {
    const picker = byId<HTMLInputElement>("file");
    byId("open").onclick = () => picker.click();
    picker.onchange = () => {
      this.open(picker.files?.[0]);
      picker.value = "";
    };
    acceptDrops((file) => this.open(file));
    byId("upload-choices").onchange = ({ target }) => {
      if (target === choice("sheet")) for (const role of ROLES) choice(`${role}_column`).replaceChildren();
      if (target === choice("encoding")) this.listedSheet = undefined;
      void this.read();
    };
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
    this.listedSheet = undefined;
    setText(byId("upload-title"), file.name);
    for (const field of ["sheet", ...ROLES.map((role) => `${role}_column`)]) choice(field).replaceChildren();
    for (const field of RARE_CHOICES) choice(field).value = field === "encoding" ? "" : "0";
    for (const label of byId("upload-choices").querySelectorAll("label")) label.hidden = true;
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
    if (!content) {
      this.say("The browser cannot read this. If it is a file that has just changed, open it again.", true);
      return;
    }
    try {
      this.showResult(await tables.readTable({ content: new Uint8Array(content), ...choices() }, { signal }));
    } catch (reason) {
      if (signal.aborted) return;
      this.failure = failureOf(reason);
      this.dialog.close();
      repaint();
    }
  }

  private showResult(result: ReadTableResponse): void {
    const { problem, fault, sheets, notes } = result;
    this.result = result;
    if (problem && sheets.length === 0) {
      this.use();
      return;
    }
    this.listChoices(result);
    if (problem) {
      this.preview.setColumns(previewTitles(problem).map((title, i) => ({ title, width: `minmax(5em, ${i ? 1 : 2}fr)`, numeric: i > 0 })));
      this.say([`${counted(problem.values.length, "item")} read.`, ...notes.map(sentence)].join(" "));
    } else if (fault) {
      const unchosen = fault.field.endsWith("_column") && choice(fault.field).value === "";
      if (fault.field) labelFor(fault.field).hidden = false;
      const advice = fault.field ? "Change the marked choice, or mend the file." : "Mend the file and open it again, or choose other columns.";
      if (unchosen) this.say("Choose the columns that hold each item’s value and weight.", false, fault.field);
      else this.say(`${sentence(fault.message)} ${sheets.length > 0 || fault.field ? advice : ""}`, true, fault.field);
    }
  }

  private listChoices({ sheets, sheet: named }: ReadTableResponse): void {
    const sheet = sheets.find(({ name }) => name === (named || choice("sheet").value)) ?? sheets.at(0);
    if (!sheet || (sheet.name === this.listedSheet && choice("value_column").length > 0)) return;
    this.listedSheet = sheet.name;
    // Several sheets may fit. Then none is preselected, so that the user's pick is a change.
    const open = this.result?.fault?.field === "sheet";
    choice("sheet").replaceChildren(...(open ? [new Option("Choose…", "")] : []), ...sheets.map(({ name }) => new Option(name, name, false, !open && name === sheet.name)));
    labelFor("sheet").hidden = sheets.length < 2;
    for (const role of ROLES) listColumns(role, sheet.columns);
  }

  private use(): void {
    const { file, result } = this;
    if (!file || !result?.problem) return;
    this.dialog.close();
    this.result = undefined;
    this.app.load({ problem: result.problem, title: file.name, about: [`From ${file.name}.`, ...result.notes.map(sentence)].join(" ") });
    if (result.problem.budget === undefined) byId("budget").focus();
  }

  private say(text: string, bad = false, field = ""): void {
    setText(byId("upload-message"), text);
    byId("upload-message").classList.toggle("fault", bad);
    for (const control of byId("upload-choices").querySelectorAll("select, input")) control.classList.toggle("asked", control.id === field);
    repaint();
  }
}

function choices(): object {
  const column = (role: string): string => choice(`${role}_column`).value;
  return {
    sheet: choice("sheet").value,
    valueColumn: column("value"),
    weightColumn: column("weight"),
    nameColumn: column("name"),
    upperColumn: column("upper"),
    groupColumn: column("group"),
    decimalMark: Number(choice("decimal_mark").value),
    skipIncomplete: choice("skip_incomplete").value === "1",
    totalRows: Number(choice("total_rows").value),
    encoding: choice("encoding").value.trim(),
  };
}

function listColumns(role: (typeof ROLES)[number], columns: TableColumn[]): void {
  const required = role === "value" || role === "weight";
  const byDefault = required || role === "name" ? columns.find(({ header }) => header.trim().toLowerCase() === role) : undefined;
  const options = columns.map((column) => {
    const title = shorten(column.header || `Column ${column.reference}`, 32);
    return new Option(column.sample ? `${title} (${shorten(column.sample, 16)})` : title, column.reference, false, column === byDefault);
  });
  choice(`${role}_column`).replaceChildren(...(byDefault ? [] : [el("option", { value: "" }, required ? "Choose…" : "None")]), ...options);
  labelFor(`${role}_column`).hidden = false;
}

function previewTitles({ upperBounds, groups }: Problem): string[] {
  return ["Item", "Value", "Weight", ...(upperBounds.length > 0 ? ["Upper bound"] : []), ...(groups.length > 0 ? ["Group"] : [])];
}

function previewCells(problem: Problem, item: number): string[] {
  const numbers = [problem.values, problem.weights, problem.upperBounds].filter((list) => list.length > 0).map((list) => show(list[item], 15));
  return [nameOf(problem, item), ...numbers, ...(problem.groups.length > 0 ? [groupOf(problem, item)] : [])];
}

function sentence(text: string): string {
  return /[.?]$/.test(text) ? capitalised(text) : `${capitalised(text)}.`;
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
