// The problem as it is being edited, with any typed text that is not a number yet.
import { create } from "@bufbuild/protobuf";
import { GroupSchema, type Problem } from "../schema";
import { hasCount } from "./problem";

/** Where a number is typed: a field of the form (row 0), or a cell of a table. */
export interface Place {
  area: "form" | "items" | "quotas";
  column: string;
  row: number;
}

export const BUDGET: Place = { area: "form", column: "Budget", row: 0 };

export interface BadCell extends Place {
  text: string;
  reason: string;
}

/** Edits the message in place, so fields that the page has no control for are kept. */
export class Draft {
  /** While there are any, the problem does not say what the user typed and must not be used. */
  badCells: BadCell[] = [];

  constructor(readonly problem: Problem) {
    this.ensureCount();
  }

  /** A copy that later edits leave alone. */
  snapshot(): Problem {
    const p = this.problem;
    return {
      ...p,
      values: [...p.values],
      weights: [...p.weights],
      upperBounds: [...p.upperBounds],
      names: [...p.names],
      itemGroups: [...p.itemGroups],
      groups: p.groups.map((group) => ({ ...group })),
    };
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
    p.weights.push(0);
    if (p.names.length > 0) p.names.push("");
    if (p.upperBounds.length > 0) p.upperBounds.push(1);
    if (p.itemGroups.length > 0) p.itemGroups.push(p.itemGroups[row - 1]);
    for (const column of ["Value", "Weight"]) this.accept({ area: "items", column, row }, "", "a number is needed");
  }

  removeItem(item: number): void {
    const p = this.problem;
    const group = p.itemGroups.at(item);
    for (const list of [p.values, p.weights, p.upperBounds, p.names, p.itemGroups]) list.splice(item, 1);
    this.removeRow("items", item);
    if (group !== undefined) this.dropIfEmpty(group);
  }

  useUpperBounds(on: boolean): void {
    this.problem.upperBounds = on ? this.problem.values.map(() => 1) : [];
    this.badCells = this.badCells.filter((cell) => cell.column !== "Upper bound");
  }

  useGroups(on: boolean): void {
    const p = this.problem;
    p.groups = on ? [create(GroupSchema, { name: "A" })] : [];
    p.itemGroups = on ? p.values.map(() => 0) : [];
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
    if (!hasCount(this.problem) && this.problem.groups.length === 0) this.problem.minCount = 0;
  }
}
