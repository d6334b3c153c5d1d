// The dialog's controls for how a table is read. Each has the name of its ReadTableRequest field.
import type { TableRequest } from "../model/rules";
import { shorten } from "../numbers";
import type { ReadTableResponse, TableColumn } from "../schema";
import { byId } from "./dom";

const ROLES = ["value", "weight", "name", "upper", "group"] as const;
type Role = (typeof ROLES)[number];

/** Choices that stay out of sight until a fault asks for them, with their defaults. */
const RARE = { decimal_mark: "0", skip_incomplete: "0", total_rows: "0", encoding: "", exclusions: "" };

const control = (field: string): HTMLSelectElement => byId<HTMLSelectElement>(field);
const columnControl = (role: Role): HTMLSelectElement => control(`${role}_column`);

function reveal(element: HTMLElement, on = true): void {
  element.closest("label")?.toggleAttribute("hidden", !on);
}

export class Choices {
  private readonly host = byId("upload-choices");

  constructor(onChange: () => void) {
    this.host.onchange = ({ target }) => {
      if (target === control("sheet") || target === control("encoding")) this.forgetColumns();
      onChange();
    };
  }

  reset(): void {
    this.forgetColumns();
    control("sheet").replaceChildren();
    for (const [field, value] of Object.entries(RARE)) control(field).value = value;
    for (const label of this.host.querySelectorAll("label")) label.hidden = true;
  }

  request(): TableRequest {
    return {
      sheet: control("sheet").value,
      valueColumn: columnControl("value").value,
      weightColumn: columnControl("weight").value,
      nameColumn: columnControl("name").value,
      upperColumn: columnControl("upper").value,
      groupColumn: columnControl("group").value,
      decimalMark: Number(control("decimal_mark").value),
      skipIncomplete: control("skip_incomplete").value === "1",
      totalRows: Number(control("total_rows").value),
      encoding: control("encoding").value.trim(),
      exclusions: [control("exclusions").value.trim()].filter((condition) => condition !== ""),
    };
  }

  isUnchosen(field: string): boolean {
    return (field === "sheet" || field.endsWith("_column")) && control(field).value === "";
  }

  /** Lists what there is to choose from, unless it is listed, and marks the choice that a fault asks for. */
  update({ sheets, sheet: read, fault }: ReadTableResponse): void {
    for (const element of this.host.querySelectorAll<HTMLElement>("select, input")) {
      if (element.classList.toggle("asked", element.id === fault?.field)) reveal(element);
    }
    if (sheets.length === 0 || columnControl("value").length > 0) return;
    const named = read || control("sheet").value;
    const sheet = sheets.find(({ name }) => name === named) ?? sheets[0];
    const undecided = fault?.field === "sheet";
    const options = sheets.map(({ name }) => new Option(name, name, false, !undecided && name === sheet.name));
    control("sheet").replaceChildren(...(undecided ? [new Option("Choose…", "")] : []), ...options);
    reveal(control("sheet"), sheets.length > 1);
    reveal(control("exclusions"), !undecided);
    if (!undecided) for (const role of ROLES) listColumns(role, sheet.columns);
  }

  private forgetColumns(): void {
    for (const role of ROLES) columnControl(role).replaceChildren();
  }
}

function listColumns(role: Role, columns: TableColumn[]): void {
  const required = role === "value" || role === "weight";
  const byDefault = required || role === "name" ? columns.find(({ header }) => header.trim().toLowerCase() === role) : undefined;
  const options = columns.map((column) => {
    const title = shorten(column.header || `Column ${column.reference}`, 32);
    return new Option(column.sample ? `${title} (${shorten(column.sample, 16)})` : title, column.reference, false, column === byDefault);
  });
  columnControl(role).replaceChildren(...(byDefault ? [] : [new Option(required ? "Choose…" : "None", "")]), ...options);
  reveal(columnControl(role));
}
