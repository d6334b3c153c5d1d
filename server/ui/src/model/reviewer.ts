// Asks what the choice on show uses of each rule, which slots it fills and whether anything in it is odd.
import { failureOf, type Failure } from "../api";
import { repaint, sleep } from "../frame";
import type { Problem, Solution, TableReview } from "../schema";
import type { Rules } from "./rules";

/** A choice must stay this long, since each review uploads the file. */
const REST_MS = 200;
/** Without rules a review has notes alone, which are not worth a larger upload. */
const MAX_UNRULED_ITEMS = 20_000;

export class Reviewer {
  failure?: Failure;
  private solution?: Solution;
  private review?: TableReview;
  private call?: AbortController;

  constructor(
    private readonly rules: Rules,
    private readonly problem: Problem,
  ) {}

  /** Returns the review of a solution, or asks for it. */
  of(solution?: Solution): TableReview | undefined {
    const { rules, problem } = this;
    if (solution !== this.solution) {
      this.reset();
      this.solution = solution;
      if (solution && (rules.stated || problem.constraints.length > 0 || problem.values.length <= MAX_UNRULED_ITEMS)) void this.ask(solution);
    }
    return this.review;
  }

  reset(): void {
    this.call?.abort();
    this.solution = this.review = this.failure = undefined;
  }

  private async ask(solution: Solution): Promise<void> {
    this.call = new AbortController();
    const { signal } = this.call;
    await sleep(REST_MS);
    try {
      if (!signal.aborted) this.review = await this.rules.review(this.problem, solution, signal);
    } catch (reason) {
      if (!signal.aborted) this.failure = failureOf(reason);
    }
    repaint();
  }
}
