// The problem as it is being edited, with any typed text that is not a number yet.
import { create } from "@bufbuild/protobuf";
import { GroupSchema, type Group, type Problem } from "../schema";
import { withItemAdded, withItemRemoved } from "./constraints";
import { hasCount, NO_GROUP, setCount } from "./problem";
import type { Line, TableRequest } from "./rules";

/** A problem and where it came from. */
export interface Source {
  problem: Problem;
  title: string;
  about: string;
  /** The table that the items were read from, and the row of each. */
  file?: { request: TableRequest; rows: number[] };
  lines?: Line[];
}

/** What a click on an item asks for. */
export type Mark = "locks" | "exclusions";

/** Where a number is typed: a field of the form (row 0), or a cell of a table. */
export interface Place {
  area: "form" | "items" | "quotas";
  column: string;
  row: number;
}

export const BUDGET: Place = { area: "form", column: "Budget", row: 0 };
export const DIFFER: Place = { ...BUDGET, column: "Items to differ in" };

export interface BadCell extends Place {
  text: string;
  reason: string;
}

/** Edits the message in place, so fields that the page has no control for are kept. */
export class Draft {
  /** While there are any, the problem does not say what the user typed and must not be used. */
  badCells: BadCell[] = [];
  readonly problem: Problem;
  readonly lines: Line[];
  marks = new Map<number, Mark>();
  separator = "";
  /** With a separator, the quotas are on these and not on the groups. */
  slots: Group[] = [];
  differ?: number;

  constructor(readonly source: Source) {
    this.problem = copyOf(source.problem);
    this.lines = source.lines?.map((line) => ({ ...line })) ?? [];
    this.ensureCount();
  }

  /** The source's table, while the items are as it has them. Only then can rules use its other columns. */
  get file(): Source["file"] {
    const { problem, source } = this;
    const same = <T>(a: T[], b: T[]): boolean => a.length === b.length && a.every((entry, i) => entry === b[i]);
    const groupNames = ({ groups }: Problem): string[] => groups.map(({ name }) => name);
    const unedited = (): boolean => ITEM_LISTS.every((list) => same<unknown>(problem[list], source.problem[list])) && same(groupNames(problem), groupNames(source.problem));
    return source.file && unedited() ? source.file : undefined;
  }

  /** The source's items, with the budget, count, quotas and rules as they are now. */
  unedited(): Source {
    const problem = { ...this.problem, groups: withQuotasOf(this.problem.groups, this.source.problem.groups) };
    for (const list of ITEM_LISTS) Object.assign(problem, { [list]: this.source.problem[list] });
    return { ...this.source, problem, lines: this.lines };
  }

  /** A copy that later edits leave alone. */
  snapshot(): Problem {
    return copyOf(this.problem);
  }

  /** What the table of quotas lists. */
  get quotas(): Group[] {
    return this.separator ? this.slots : this.problem.groups;
  }

  useSeparator(separator: string): void {
    this.separator = separator;
    this.badCells = this.badCells.filter((cell) => cell.area !== "quotas");
  }

  /** Gives all groups the quota of the first. Rows without a group stay free. */
  copyFirstQuota(): void {
    const groups = this.quotas.filter(({ name }) => name !== NO_GROUP);
    for (const group of groups) setCount(group, groups[0]);
  }

  /** Takes the slots that the separator gives, and tells whether any new one inherited a quota. */
  useSlots(slots: Group[]): boolean {
    if (slots.length === this.slots.length && slots.every(({ name }, i) => name === this.slots[i].name)) return false;
    this.slots = withQuotasOf([...this.problem.groups, ...this.slots], slots);
    return this.slots.some(hasCount);
  }

  toggleMark(item: number, mark: Mark): void {
    if (this.marks.get(item) === mark) this.marks.delete(item);
    else this.marks.set(item, mark);
  }

  badCell({ area, column, row }: Place): BadCell | undefined {
    return this.badCells.find((cell) => cell.area === area && cell.column === column && cell.row === row);
  }

  /** Records the result of parsing the text at a place, and tells whether it is a number. */
  accept<T extends number | undefined>(place: Place, text: string, parsed: T | string): parsed is T {
    const old = this.badCell(place);
    this.badCells = this.badCells.filter((cell) => cell !== old);
    if (typeof parsed !== "string") return true;
    this.badCells.push({ ...place, text, reason: parsed });
    return false;
  }

  setName(item: number, name: string): void {
    const p = this.problem;
    if (p.names.length === 0) p.names = p.values.map(() => "");
    p.names[item] = name;
  }

  /** Adds an item whose value and weight are still to be typed. */
  addItem(): void {
    const p = this.problem;
    const row = p.values.push(0) - 1;
    const columns = p.weights.length > 0 ? ["Value", "Weight"] : ["Value"];
    for (const list of [p.weights, p.lowerBounds]) if (list.length > 0) list.push(0);
    p.constraints = p.constraints.map(withItemAdded);
    if (p.names.length > 0) p.names.push("");
    if (p.upperBounds.length > 0) p.upperBounds.push(1);
    if (p.itemGroups.length > 0) p.itemGroups.push(p.itemGroups[row - 1]);
    for (const column of columns) this.accept({ area: "items", column, row }, "", "a number is needed");
  }

  removeItem(item: number): void {
    const p = this.problem;
    const group = p.itemGroups.at(item);
    for (const list of ITEM_LISTS) p[list].splice(item, 1);
    p.constraints = p.constraints.map((constraint) => withItemRemoved(constraint, item));
    this.marks = new Map([...this.marks].filter(([j]) => j !== item).map(([j, mark]) => [j > item ? j - 1 : j, mark]));
    this.removeRow("items", item);
    if (group !== undefined) this.dropIfEmpty(group);
  }

  useBounds(list: "lowerBounds" | "upperBounds", on: boolean): void {
    const [column, usual] = list === "lowerBounds" ? ["Lower bound", 0] : ["Upper bound", 1];
    this.problem[list] = on ? this.problem.values.map(() => usual) : [];
    this.badCells = this.badCells.filter((cell) => cell.column !== column);
  }

  useGroups(on: boolean): void {
    const p = this.problem;
    p.groups = on ? [create(GroupSchema, { name: "A" })] : [];
    p.itemGroups = on ? p.values.map(() => 0) : [];
    this.separator = "";
    this.badCells = this.badCells.filter((cell) => cell.area !== "quotas");
    this.ensureCount();
  }

  /** Moves an item to the group of that name, which starts without a quota if it is new. */
  setGroup(item: number, name: string): void {
    const { groups, itemGroups } = this.problem;
    const old = itemGroups[item];
    const found = groups.findIndex((group, g) => (group.name || String(g + 1)) === name);
    itemGroups[item] = found >= 0 ? found : groups.push(create(GroupSchema, { name })) - 1;
    this.dropIfEmpty(old);
  }

  /** An empty group stays while it asks for items: the answer then says that they are missing. */
  private dropIfEmpty(group: number): void {
    const p = this.problem;
    const { count, minCount } = p.groups[group];
    if (p.itemGroups.includes(group) || (count ?? minCount ?? 0) > 0) return;
    p.groups.splice(group, 1);
    p.itemGroups = p.itemGroups.map((g) => (g > group ? g - 1 : g));
    this.removeRow("quotas", group);
  }

  private removeRow(area: Place["area"], row: number): void {
    this.badCells = this.badCells
      .filter((cell) => cell.area !== area || cell.row !== row)
      .map((cell) => (cell.area === area && cell.row > row ? { ...cell, row: cell.row - 1 } : cell));
  }

  private ensureCount(): void {
    const p = this.problem;
    if (!hasCount(p) && p.groups.length === 0 && p.constraints.length === 0) p.minCount = 0;
  }
}

const ITEM_LISTS = ["values", "weights", "lowerBounds", "upperBounds", "names", "itemGroups"] as const;

/** Constraints are shared, since an edit replaces them. */
function copyOf(problem: Problem): Problem {
  const copy = { ...problem, groups: problem.groups.map((group) => ({ ...group })) };
  for (const list of ITEM_LISTS) Object.assign(copy, { [list]: [...problem[list]] });
  return copy;
}

/** Copies of the groups, each with the quota of its last namesake among the others. */
function withQuotasOf(others: Group[], groups: Group[]): Group[] {
  const byName = new Map(others.map((group) => [group.name, group]));
  return groups.map((group) => {
    const copy = { ...group };
    setCount(copy, byName.get(group.name) ?? {});
    return copy;
  });
}
