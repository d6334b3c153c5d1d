// Streams the Trace RPC into a Walk.
import { failureOf, solver, type Failure } from "../api";
import { breathe, repaint } from "../frame";
import type { Problem, Solution } from "../schema";
import type { Walk } from "./walk";

/** Messages that are already here are read for this long before the browser gets a turn. */
const SLICE_MS = 8;

export class Tracer {
  /** The closing Solution, once the whole curve has arrived. */
  end?: Solution;
  failure?: Failure;
  private call?: AbortController;

  constructor(
    private readonly problem: Problem,
    private readonly walk: Walk,
  ) {}

  get running(): boolean {
    return this.call !== undefined;
  }

  /** Starts the trace, or continues it from the first step that is missing. */
  async start(): Promise<void> {
    if (this.call || this.end) return;
    this.failure = undefined;
    this.call = new AbortController();
    const { signal } = this.call;
    try {
      await this.receive(signal);
    } catch (reason) {
      if (!signal.aborted) this.failure = failureOf(reason);
    }
    if (!signal.aborted) this.call = undefined;
    repaint();
  }

  /** Ends the RPC on the server too, which leaving the loop over its messages would not. */
  stop(): void {
    this.call?.abort();
    this.call = undefined;
  }

  private async receive(signal: AbortSignal): Promise<void> {
    const request = { problem: this.problem, toEnd: true, deltasOnly: true, resumeFromStep: this.walk.steps.length };
    await breathe(); // encoding a large request gets a turn of its own
    let sliceStart = performance.now();
    for await (const { pivots, solution } of solver.trace(request, { signal })) {
      if (signal.aborted) return;
      for (const event of pivots) this.walk.append(event);
      this.end = solution;
      repaint();
      if (performance.now() - sliceStart > SLICE_MS) {
        await breathe();
        sliceStart = performance.now();
      }
    }
  }
}
