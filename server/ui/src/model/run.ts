// Everything the server says about one version of the problem, at any budget.
import type { Failure } from "../api";
import { repaint } from "../frame";
import { Status, type Problem } from "../schema";
import { Answerer } from "./answerer";
import { forSending, isPlain, plainLP } from "./problem";
import { Tracer } from "./tracer";
import { Walk } from "./walk";

/** From this many items, the walk's end is looked up first, to measure progress against. */
const LARGE = 5000;
const ENDLESS_BUDGET = 1e100;

export class Run {
  readonly walk: Walk;
  readonly tracer: Tracer;
  /** Answers to the plain LP, which lie on the walk. */
  readonly plain: Answerer;
  /** Answers to the problem as posed: the same as plain, unless it has groups or whole items. */
  readonly posed: Answerer;
  private readonly endless: Answerer;
  private currentBudget?: number;

  /** The problem must not change afterwards. */
  constructor(readonly problem: Problem) {
    const lp = forSending(plainLP(problem));
    this.walk = new Walk(problem);
    this.tracer = new Tracer(lp, this.walk);
    this.plain = new Answerer(lp);
    this.endless = new Answerer(lp);
    this.posed = isPlain(problem) ? this.plain : new Answerer(forSending(problem));
    this.currentBudget = problem.budget;
  }

  get budget(): number | undefined {
    return this.currentBudget;
  }

  set budget(budget: number | undefined) {
    this.currentBudget = budget;
    for (const answerer of new Set([this.plain, this.posed])) {
      if (budget === undefined) answerer.stop();
      else answerer.ask(budget);
    }
  }

  get failure(): Failure | undefined {
    return this.posed.failure ?? this.plain.failure ?? this.tracer.failure;
  }

  /** Whether the posed answer is for the current budget. */
  get answered(): boolean {
    return this.budget !== undefined && this.posed.answer?.budget === this.budget;
  }

  /** The weight and value where the curve ends, if they are known. */
  get end(): { budgetUsed: number; objective: number } | undefined {
    const solution = this.tracer.end ?? this.endless.answer?.solution;
    return solution?.status === Status.OPTIMAL ? solution : undefined;
  }

  /** Fetches whatever is missing: all at first, and the rest after a stop or a failure. */
  resume(): void {
    if (this.problem.values.length >= LARGE) this.endless.ask(ENDLESS_BUDGET);
    this.budget = this.currentBudget;
    void this.tracer.start();
    repaint();
  }

  stop(): void {
    for (const task of [this.tracer, this.plain, this.posed, this.endless]) task.stop();
    repaint();
  }
}
