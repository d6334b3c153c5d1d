// The two tables that the user edits: items and group quotas.
import { watcher } from "../frame";
import type { App } from "../model/app";
import type { Place } from "../model/draft";
import { groupOf, setCount } from "../model/problem";
import { parseAmount, parseNumber } from "../numbers";
import { byId, el } from "./dom";
import { Editor, type Layout } from "./editor";
import { markButtons } from "./marks";
import { optional } from "./number-field";

export class Tables {
  private readonly items: Editor;
  private readonly quotas: Editor;
  private readonly hasUpper = byId<HTMLInputElement>("has-upper");
  private readonly hasLower = byId<HTMLInputElement>("has-lower");
  private readonly separator = byId<HTMLInputElement>("separator");
  private readonly hasGroups = byId<HTMLInputElement>("has-groups");
  private readonly newDraft = watcher();
  private readonly newQuotas = watcher();

  constructor(private readonly app: App) {
    this.items = new Editor(app, "items", byId("item-table"), () => this.itemLayout());
    this.quotas = new Editor(app, "quotas", byId("quota-table"), () => this.quotaLayout());
    this.hasUpper.onchange = () => this.reshape(() => app.draft.useBounds("upperBounds", this.hasUpper.checked));
    this.hasLower.onchange = () => this.reshape(() => app.draft.useBounds("lowerBounds", this.hasLower.checked));
    this.separator.oninput = () => this.reshape(() => app.draft.useSeparator(this.separator.value.trim()));
    byId("copy-quota").onclick = () => this.reshape(() => app.draft.copyFirstQuota());
    this.hasGroups.onchange = () => this.reshape(() => app.draft.useGroups(this.hasGroups.checked));
    byId("add-item").onclick = () => {
      this.reshape(() => app.draft.addItem());
      this.items.focus({ column: "Value", row: app.draft.problem.values.length - 1 });
    };
  }

  paint(): void {
    const { draft } = this.app;
    byId("quotas").hidden = draft.problem.groups.length === 0;
    byId("copy-quota").hidden = draft.quotas.length < 2;
    if (this.newQuotas(draft.quotas)) this.quotas.rebuild(0);
    if (this.separator.value.trim() !== draft.separator) this.separator.value = draft.separator;
    if (!this.newDraft(draft)) return;
    this.hasLower.checked = draft.problem.lowerBounds.length > 0;
    this.hasUpper.checked = draft.problem.upperBounds.length > 0;
    this.hasGroups.checked = draft.problem.groups.length > 0;
    this.items.rebuild(0);
  }

  focus(place: Place): void {
    (place.area === "items" ? this.items : this.quotas).focus(place);
  }

  /** Makes a change that adds or removes rows or columns. */
  private reshape(change: () => void): void {
    change();
    this.items.rebuild();
    this.quotas.rebuild();
    this.app.edited();
  }

  private itemLayout(): Layout {
    const { problem } = this.app.draft;
    const grouped = problem.groups.length > 0;
    const numbers = [
      { title: "Value", list: problem.values, parse: parseNumber },
      { title: "Weight", list: problem.weights, parse: parseNumber },
      { title: "Lower bound", list: problem.lowerBounds, parse: parseAmount },
      { title: "Upper bound", list: problem.upperBounds, parse: parseAmount },
    ].filter(({ list }) => list.length > 0);
    return {
      titles: ["Name", ...(grouped ? ["Group"] : []), ...numbers.map(({ title }) => title), "", ""],
      count: problem.values.length,
      cellsOf: (row) => [
        this.nameCell(row),
        ...(grouped ? [this.groupCell(row)] : []),
        ...numbers.map(({ title, list, parse }) => this.items.numberCell<number>(title, row, list[row], { parse, store: (v) => (list[row] = v) })),
        markButtons(this.app, row, `row ${row + 1}`),
        this.removeButton(row),
      ],
    };
  }

  private nameCell(row: number): HTMLElement {
    const { draft } = this.app;
    const input = this.items.textCell("Name", row, draft.problem.names[row] ?? "");
    input.placeholder = String(row + 1);
    input.oninput = () => {
      draft.setName(row, input.value);
      this.app.edited();
    };
    return input;
  }

  /** A group's name counts once it is complete: each prefix of it would be a new group. */
  private groupCell(row: number): HTMLElement {
    const { draft } = this.app;
    const input = this.items.textCell("Group", row, groupOf(draft.problem, row));
    input.onchange = () => {
      if (input.value.trim() !== "") draft.setGroup(row, input.value.trim());
      input.value = groupOf(draft.problem, row);
      this.quotas.rebuild();
      this.app.edited();
    };
    return input;
  }

  private removeButton(row: number): HTMLElement {
    const { draft } = this.app;
    const onclick = (): void => {
      this.reshape(() => draft.removeItem(row));
      this.items.focus({ column: "Name", row: Math.min(row, draft.problem.values.length - 1) });
    };
    const ariaLabel = `Remove row ${row + 1}`;
    return el("button", { className: "remove", ariaLabel, title: ariaLabel, disabled: draft.problem.values.length === 1, onclick }, "×");
  }

  private quotaLayout(): Layout {
    const { quotas } = this.app.draft;
    const cellsOf = (row: number): (HTMLElement | string)[] => {
      const group = quotas[row];
      const range = { least: group.count ?? (group.minCount || undefined), most: group.count ?? group.maxCount };
      const cell = (title: string, end: keyof typeof range): HTMLElement => {
        const store = (value: number | undefined): void => {
          range[end] = value;
          const { least = 0, most } = range;
          setCount(group, least === most ? { count: most } : { minCount: least, maxCount: most });
        };
        return this.quotas.numberCell(title, row, range[end], { parse: optional(parseAmount), store });
      };
      return [group.name || String(row + 1), cell("At least", "least"), cell("At most", "most")];
    };
    return { titles: ["Group", "At least", "At most"], count: quotas.length, cellsOf };
  }
}
