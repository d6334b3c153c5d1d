// Questions about a Problem, and the forms in which it is sent.
import { toBinary, type UnknownField } from "@bufbuild/protobuf";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { GroupSchema, ProblemSchema, type PivotEvent, type Problem, type Solution, type TableReview } from "../schema";

/** The count fields that a Problem and a Group share. */
export type Counts = Pick<Problem, "count" | "minCount" | "maxCount">;

/** The name that TableService gives the group of the rows whose cell is empty. */
export const NO_GROUP = "(no group)";

export function hasCount(c: Counts): boolean {
  return (c.count ?? c.minCount ?? c.maxCount) !== undefined;
}

export function setCount(target: Counts, { count, minCount, maxCount }: Counts): void {
  Object.assign(target, { count, minCount, maxCount });
}

export function upperBound(problem: Problem, item: number): number {
  return problem.upperBounds.length > 0 ? problem.upperBounds[item] : 1;
}

/** An item's name, or else its number from 1. */
export function nameOf(problem: Problem, item: number): string {
  return problem.names[item] || String(item + 1);
}

export function groupOf(problem: Problem, item: number): string {
  return groupName(problem, problem.itemGroups[item]);
}

export function groupName(problem: Problem, group: number): string {
  return problem.groups[group].name || String(group + 1);
}

/** A solution's items by group, and within a group those taken in part first. */
export function chosenItems({ itemGroups }: Problem, { fractional, full }: Solution): number[] {
  const chosen = fractional.map(({ item }) => item).concat(full);
  return itemGroups.length > 0 ? chosen.sort((a, b) => itemGroups[a] - itemGroups[b]) : chosen;
}

/** Returns a function that gives the amount of a chosen item. */
export function amountsIn(problem: Problem, { fractional }: Solution): (item: number) => number {
  const parts = new Map(fractional.map(({ item, amount }) => [item, amount]));
  return (item) => parts.get(item) ?? upperBound(problem, item);
}

/** Returns a function that gives the slot of a chosen item, if the review names one, or else its group. */
export function groupsIn(problem: Problem, solution: Solution, review?: TableReview): (item: number) => string {
  const ascending = review?.itemSlots.length ? chosenItems(problem, solution).sort((a, b) => a - b) : [];
  const slots = new Map(ascending.map((item, i) => [item, review?.itemSlots[i]]));
  return (item) => slots.get(item) || groupOf(problem, item);
}

/** The group that a move is in, or the two that it is between; none without groups or a move. */
export function groupsOfMove({ itemGroups }: Problem, { fromItem, toItem }: PivotEvent): number[] {
  return itemGroups.length === 0 ? [] : [...new Set([fromItem, toItem].filter((item) => item !== undefined).map((item) => itemGroups[item]))];
}

/** Whether a vertex of the walk may take more than one item in part. */
export function hasManyFractional(problem: Problem): boolean {
  return problem.groups.length > 0 || problem.lowerBounds.length > 0;
}

export function isWalkable(problem: Problem): boolean {
  return !problem.wholeItems && problem.constraints.length === 0;
}

/** The LP that can be walked: the same items and groups, divisible and without constraints. */
export function walkable(problem: Problem): Problem {
  return { ...problem, wholeItems: false, constraints: [], ...(hasCount(problem) ? {} : { minCount: 0 }) };
}

/** An infinite budget is none, and a problem without one has no weights. */
export function withBudget(problem: Problem, budget: number): Problem {
  if (budget < Infinity) return { ...problem, budget };
  return { ...problem, budget: undefined, weights: [], $unknown: problem.$unknown?.filter(({ no }) => no !== ProblemSchema.field.weights.number) };
}

/**
 * Returns the problem without its names and with its long lists already encoded,
 * as unknown fields, which give the same bytes on the wire. The runtime allocates
 * for each double it writes: too slow to repeat while the budget is dragged.
 */
export function forSending(problem: Problem): Problem {
  const { field } = ProblemSchema;
  const itemGroups = new BinaryWriter();
  for (const group of problem.itemGroups) itemGroups.uint32(group);
  const $unknown = [
    ...(["values", "weights", "upperBounds", "lowerBounds"] as const).map((name) => delimited(field[name].number, doubles(problem[name]))),
    delimited(field.itemGroups.number, itemGroups.finish()),
    ...problem.groups.map((group) => delimited(field.groups.number, toBinary(GroupSchema, group))),
  ];
  return { ...problem, values: [], weights: [], upperBounds: [], lowerBounds: [], names: [], groups: [], itemGroups: [], $unknown };
}

function doubles(list: number[]): Uint8Array {
  const bytes = new DataView(new ArrayBuffer(8 * list.length));
  for (let i = 0; i < list.length; i++) bytes.setFloat64(8 * i, list[i], true);
  return new Uint8Array(bytes.buffer);
}

function delimited(no: number, bytes: Uint8Array): UnknownField {
  return { no, wireType: WireType.LengthDelimited, data: new BinaryWriter().bytes(bytes).finish() };
}
