// Everything the server says about one version of the problem, at any budget.
import type { Failure } from "../api";
import { repaint } from "../frame";
import { Status, StoppedBy, type Problem, type Solution, type TableReview } from "../schema";
import { Answerer } from "./answerer";
import { forSending, isWalkable, walkable } from "./problem";
import { Reviewer } from "./reviewer";
import type { Posed, Rules } from "./rules";
import { Tracer } from "./tracer";
import { Walk } from "./walk";

/** From this many items, the walk's end is looked up first, to measure progress against. */
const LARGE = 5000;
const ENDLESS_BUDGET = 1e100;
/** The next best choices are fetched ahead, this many times as many each time, up to a limit. */
const BEST_GROWTH = 10;
const MAX_BEST = 1000;

export class Run {
  readonly problem: Problem;
  readonly walk: Walk;
  readonly tracer: Tracer;
  /** Answers to the LP of the walk, which lie on it. */
  readonly plain: Answerer;
  /** Answers to the problem as posed: the same as plain, unless it has whole items or constraints. */
  readonly posed: Answerer;
  /** Which choice is on show; 0 is the best. */
  rank = 0;
  private readonly endless: Answerer;
  private readonly reviewer: Reviewer;
  private currentBudget?: number;

  /** The problem must not change afterwards. */
  constructor(
    readonly ruled: Posed,
    rules: Rules,
    differ = 0,
  ) {
    const problem = (this.problem = ruled.problem);
    const lp = forSending(walkable(problem));
    this.walk = new Walk(problem);
    this.tracer = new Tracer(lp, this.walk);
    this.plain = new Answerer(lp);
    this.endless = new Answerer(lp);
    this.posed = isWalkable(problem) ? this.plain : new Answerer(forSending(problem), differ);
    this.reviewer = new Reviewer(rules, problem);
    this.currentBudget = problem.budget;
  }

  /** Constraints can stand in for weights, but then there is nothing to walk. */
  get hasWeights(): boolean {
    return this.problem.weights.length > 0;
  }

  get budget(): number | undefined {
    return this.currentBudget;
  }

  set budget(budget: number | undefined) {
    if (budget !== this.currentBudget) this.rank = 0;
    this.currentBudget = budget;
    this.plain.ask(budget);
    this.posed.ask(this.posedBudget, this.rank === 0 ? 0 : Math.min(MAX_BEST, BEST_GROWTH ** String(this.rank).length));
  }

  /** With constraints, no budget is an infinite one. */
  get posedBudget(): number | undefined {
    return this.budget ?? (this.problem.constraints.length > 0 ? Infinity : undefined);
  }

  get failure(): Failure | undefined {
    return this.posed.failure ?? this.plain.failure ?? this.tracer.failure ?? this.reviewer.failure;
  }

  /** Whether the posed answer is for the current budget, and is all that was asked for. */
  get answered(): boolean {
    return this.posedBudget !== undefined && this.posed.answer?.budget === this.posedBudget && !this.posed.busy;
  }

  /** The choices received so far, best first. They may be for an earlier budget. */
  get choices(): Solution[] {
    const solution = this.posedBudget === undefined ? undefined : this.posed.answer?.solution;
    return solution ? [solution, ...solution.nextBest] : [];
  }

  /** The choice of the rank asked for or, while that is on its way or does not exist, the last before it. */
  get choice(): Solution | undefined {
    const { choices } = this;
    return choices.at(Math.min(this.rank, choices.length - 1));
  }

  /** The choice to mark in the plots, if it does not lie on the walk. */
  get marked(): Solution | undefined {
    const { choice } = this;
    return this.posed !== this.plain && this.answered && choice?.status !== Status.INFEASIBLE ? choice : undefined;
  }

  /** Why no choice follows the one on show, if none does. */
  get lastBecause(): "none exist" | "limit" | undefined {
    const { posed: { answer }, choices, rank } = this;
    if (!answer || !this.answered || rank + 1 < choices.length) return undefined;
    if (choices.length >= answer.best) return choices.length >= MAX_BEST ? "limit" : undefined;
    return answer.solution.stoppedBy === StoppedBy.UNSPECIFIED ? "none exist" : "limit";
  }

  get review(): TableReview | undefined {
    return this.reviewer.of(this.answered ? this.choice : undefined);
  }

  /** The weight and value where the curve ends, if they are known. */
  get end(): { budgetUsed: number; objective: number } | undefined {
    const solution = this.tracer.end ?? this.endless.answer?.solution;
    return solution?.status === Status.OPTIMAL ? solution : undefined;
  }

  /** Shows the next better or worse choice. */
  turn(by: 1 | -1): void {
    this.rank = Math.max(0, Math.min(this.rank, this.choices.length - 1) + by);
    this.budget = this.currentBudget;
    repaint();
  }

  /** Fetches whatever is missing: all at first, and the rest after a stop or a failure. */
  resume(): void {
    this.reviewer.reset();
    this.budget = this.currentBudget;
    if (this.hasWeights) {
      if (this.problem.values.length >= LARGE) this.endless.ask(ENDLESS_BUDGET);
      void this.tracer.start();
    }
    repaint();
  }

  stop(): void {
    for (const task of [this.tracer, this.plain, this.posed, this.endless]) task.stop();
    this.reviewer.reset();
    repaint();
  }
}
