// Keeps one problem's answer up with a moving budget, by the Solve RPC.
import { failureOf, solver, type Failure } from "../api";
import { breathe, repaint, sleep } from "../frame";
import type { Problem, Solution } from "../schema";

/** How long a call may go on once another budget is wanted. */
const PATIENCE_MS = 500;
const LONGEST_REST_MS = 150;

export interface Answer {
  budget: number;
  solution: Solution;
}

/** One call is in flight at a time and the latest budget goes next, so answers never arrive out of order. */
export class Answerer {
  /** The last answer received, which may be for an earlier budget. */
  answer?: Answer;
  failure?: Failure;
  private wanted?: number;
  private call?: AbortController;

  constructor(private readonly problem: Problem) {}

  get busy(): boolean {
    return this.wanted !== undefined;
  }

  ask(budget: number): void {
    if (budget === this.wanted) return;
    const { call } = this;
    this.wanted = budget;
    this.failure = undefined;
    if (call) setTimeout(() => call.abort(), PATIENCE_MS);
    else void this.catchUp();
  }

  stop(): void {
    this.wanted = undefined;
    this.call?.abort();
  }

  private async catchUp(): Promise<void> {
    while (this.wanted !== undefined && this.wanted !== this.answer?.budget && !this.failure) {
      const budget = this.wanted;
      this.call = new AbortController();
      const { signal } = this.call;
      const start = performance.now();
      try {
        await breathe(); // encoding a large request gets a turn of its own
        const { solution } = await solver.solve({ problem: { ...this.problem, budget } }, { signal });
        if (!solution) throw new Error("the reply holds no solution");
        this.answer = { budget, solution };
      } catch (reason) {
        if (!signal.aborted) this.failure = failureOf(reason);
      }
      repaint();
      // Resting as long as the call took leaves a drag over many items time to draw.
      if (this.wanted !== budget) await sleep(Math.min(performance.now() - start, LONGEST_REST_MS));
    }
    this.wanted = undefined;
    this.call = undefined;
  }
}
