// Questions about a Problem, and the forms in which it is sent.
import type { UnknownField } from "@bufbuild/protobuf";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { ProblemSchema, type Problem, type Solution } from "../schema";

/** The count fields that a Problem and a Group share. */
export type Counts = Pick<Problem, "count" | "minCount" | "maxCount">;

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

export function isPlain(problem: Problem): boolean {
  return !problem.wholeItems && problem.groups.length === 0;
}

/** The LP that can be walked. Without an overall count, it takes as many items as the quotas allow. */
export function plainLP(problem: Problem): Problem {
  const plain: Problem = { ...problem, groups: [], itemGroups: [], wholeItems: false };
  if (!hasCount(problem) || (problem.minCount === 0 && problem.maxCount === undefined)) {
    const sum = (bound: (c: Counts) => number): number => problem.groups.reduce((total, g) => total + (g.count ?? bound(g)), 0);
    const most = sum((g) => g.maxCount ?? Infinity);
    plain.minCount = sum((g) => g.minCount ?? 0);
    plain.maxCount = problem.groups.length > 0 && most < Infinity ? most : undefined;
  }
  return plain;
}

/**
 * Returns the problem without its names and with its lists of numbers already
 * encoded, as unknown fields, which give the same bytes on the wire. The runtime
 * allocates for each double it writes: too slow to repeat while the budget is dragged.
 */
export function forSending(problem: Problem): Problem {
  const { field } = ProblemSchema;
  const lists = [field.values, field.weights, field.upperBounds];
  const $unknown = [problem.values, problem.weights, problem.upperBounds].map((list, i) => packed(lists[i].number, list));
  return { ...problem, values: [], weights: [], upperBounds: [], names: [], $unknown };
}

function packed(no: number, list: number[]): UnknownField {
  const bytes = new DataView(new ArrayBuffer(8 * list.length));
  for (let i = 0; i < list.length; i++) bytes.setFloat64(8 * i, list[i], true);
  return { no, wireType: WireType.LengthDelimited, data: new BinaryWriter().bytes(new Uint8Array(bytes.buffer)).finish() };
}
