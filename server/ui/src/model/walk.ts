// The events of one trace, and the basis at any step, rebuilt from the deltas.
import type { ItemAmount, PivotEvent, Problem, Solution } from "../schema";
import { upperBound } from "./problem";

/** J is kept as a list while it has at most this many items. */
export const LISTED = 6;

/** Budgets this close, relatively, are the same vertex. */
const SAME = 1e-14;

export interface Step {
  event: PivotEvent;
  /** The amounts of the event's two items before its move, for stepping back. */
  fromBefore: number;
  toBefore: number;
  fullCount: number;
  full?: number[];
}

/** How much is taken of each item, and which are taken in part. */
export interface Basis {
  amounts: Float64Array;
  fractional: ItemAmount[];
}

export class Walk {
  readonly steps: Step[] = [];
  private readonly latest: Float64Array;
  private readonly latestFull = new Set<number>();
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
    const { latest, latestFull: full } = this;
    const { fromItem: from, toItem: to } = event;
    if (event.step === 0) {
      fill(latest, this.problem, event);
      for (const item of event.full) full.add(item);
      this.shown.set(latest);
    }
    const fromBefore = from === undefined ? 0 : latest[from];
    const toBefore = to === undefined ? 0 : latest[to];
    move(latest, event, event.fromAmount, event.toAmount);
    if (from !== undefined) full.delete(from);
    if (to !== undefined && !event.fractional.some(({ item }) => item === to)) full.add(to);
    const listed = full.size <= LISTED ? [...full].sort((a, b) => a - b) : undefined;
    this.steps.push({ event, fromBefore, toBefore, fullCount: full.size, full: listed });
  }

  /** The basis after a step, in time proportional to the distance from the last call. Valid until the next. */
  basisAt(step: number): Basis {
    while (this.shownStep < step) {
      const { event } = this.steps[++this.shownStep];
      move(this.shown, event, event.fromAmount, event.toAmount);
    }
    while (this.shownStep > step) {
      const { event, fromBefore, toBefore } = this.steps[this.shownStep--];
      move(this.shown, event, fromBefore, toBefore);
    }
    return { amounts: this.shown, fractional: this.steps[step].event.fractional };
  }

  /** A solution in the form of a basis. Valid until the next call. */
  basisOf(solution: Solution): Basis {
    if (solution !== this.solved) fill(this.solvedAmounts.fill(0), this.problem, solution);
    this.solved = solution;
    return { amounts: this.solvedAmounts, fractional: solution.fractional };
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

function fill(amounts: Float64Array, problem: Problem, { full, fractional }: PivotEvent | Solution): void {
  for (const item of full) amounts[item] = upperBound(problem, item);
  for (const { item, amount } of fractional) amounts[item] = amount;
}

function move(amounts: Float64Array, event: PivotEvent, fromAmount: number, toAmount: number): void {
  if (event.fromItem !== undefined) amounts[event.fromItem] = fromAmount;
  if (event.toItem !== undefined) amounts[event.toItem] = toAmount;
}
