// The events of one trace, and the basis at any step, rebuilt from the deltas.
import type { PivotEvent, Problem, Solution } from "../schema";
import { upperBound } from "./problem";

/** J and F are kept as lists while they have at most this many items. */
export const LISTED = 6;

/** Budgets this close, relatively, are the same vertex. */
const SAME = 1e-14;

export interface Step {
  event: PivotEvent;
  /** The amounts of the event's two items before its move, for stepping back. */
  fromBefore: number;
  toBefore: number;
  /** J and F, or their sizes if they are too long to list. */
  full: number[] | number;
  fractional: number[] | number;
}

export function sizeOf(set: number[] | number): number {
  return typeof set === "number" ? set : set.length;
}

export class Walk {
  readonly steps: Step[] = [];
  private readonly latest: Float64Array;
  private readonly latestFull = new Set<number>();
  private readonly latestFractional = new Set<number>();
  private readonly shown: Float64Array;
  private shownStep = 0;
  private readonly solvedAmounts: Float64Array;
  private solved?: Solution;

  constructor(private readonly problem: Problem) {
    this.latest = new Float64Array(problem.values.length);
    this.shown = new Float64Array(problem.values.length);
    this.solvedAmounts = new Float64Array(problem.values.length);
  }

  /** Adds the next event of a deltas_only trace. */
  append(event: PivotEvent): void {
    const { latest, latestFull: full, latestFractional: fractional } = this;
    const { fromItem: from, toItem: to } = event;
    if (event.step === 0) {
      fill(latest, this.problem, event);
      for (const item of event.full) full.add(item);
      this.shown.set(latest);
    }
    const fromBefore = from === undefined ? 0 : latest[from];
    const toBefore = to === undefined ? 0 : latest[to];
    move(latest, event, event.fromAmount, event.toAmount);
    for (const item of [from, to]) if (item !== undefined) fractional.delete(item);
    if (from !== undefined) full.delete(from);
    if (to !== undefined) full.add(to);
    for (const { item } of event.fractional) {
      full.delete(item);
      fractional.add(item);
    }
    this.steps.push({ event, fromBefore, toBefore, full: listed(full), fractional: listed(fractional) });
  }

  /** The amounts after a step, in time proportional to the distance from the last call. Valid until the next. */
  amountsAt(step: number): Float64Array {
    while (this.shownStep < step) {
      const { event } = this.steps[++this.shownStep];
      move(this.shown, event, event.fromAmount, event.toAmount);
    }
    while (this.shownStep > step) {
      const { event, fromBefore, toBefore } = this.steps[this.shownStep--];
      move(this.shown, event, fromBefore, toBefore);
    }
    return this.shown;
  }

  /** The amounts of a solution. Valid until the next call. */
  amountsOf(solution: Solution): Float64Array {
    if (solution !== this.solved) fill(this.solvedAmounts.fill(0), this.problem, solution);
    this.solved = solution;
    return this.solvedAmounts;
  }

  /** The first step that weighs at least the budget, or the number of steps if none does. */
  reaching(budget: number): number {
    return this.firstAbove(budget - SAME * Math.abs(budget), true);
  }

  /** The first step that weighs more than the budget, or the number of steps if none does. */
  beyond(budget: number): number {
    return this.firstAbove(budget + SAME * Math.abs(budget), false);
  }

  /** The change in the curve from a budget to one unit more. */
  gainOfOneMore(budget: number): number {
    let gain = 0;
    let left = 1;
    let at = budget;
    for (let k = this.beyond(budget); k < this.steps.length && left > 0; k++) {
      const { theta, budgetUsed } = this.steps[k].event;
      const length = Math.min(left, budgetUsed - at);
      gain += theta * length;
      left -= length;
      at = budgetUsed;
    }
    return gain;
  }

  private firstAbove(weight: number, orEqual: boolean): number {
    let low = 0;
    let high = this.steps.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const used = this.steps[middle].event.budgetUsed;
      if (used > weight || (orEqual && used === weight)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

function listed(set: Set<number>): number[] | number {
  return set.size <= LISTED ? [...set].sort((a, b) => a - b) : set.size;
}

function fill(amounts: Float64Array, problem: Problem, { full, fractional }: PivotEvent | Solution): void {
  for (const item of full) amounts[item] = upperBound(problem, item);
  for (const { item, amount } of fractional) amounts[item] = amount;
}

function move(amounts: Float64Array, event: PivotEvent, fromAmount: number, toAmount: number): void {
  if (event.fromItem !== undefined) amounts[event.fromItem] = fromAmount;
  if (event.toItem !== undefined) amounts[event.toItem] = toAmount;
}
