// The page's state: the problem being edited, the server's word on it, and the place in the walk.
import { failureOf, type Failure } from "../api";
import { repaint } from "../frame";
import { BUDGET, Draft, type Source } from "./draft";
import { Player } from "./player";
import { Rules, type Mistake, type Posed } from "./rules";
import { Run } from "./run";

/** Typing rests this long before the problem is sent again. */
const TYPING_MS = 250;

export class App {
  draft: Draft;
  run: Run;
  player: Player;
  /** Why the rules give no problem. */
  mistake?: Mistake;
  private posingFailure?: Failure;
  private posing?: AbortController;
  private outdated = false;
  private timer = 0;

  constructor(source: Source) {
    this.draft = new Draft(source);
    const rules = new Rules(this.draft);
    this.run = new Run(rules.bare, rules);
    this.player = new Player(this.run);
    void this.restart();
  }

  /** Whether the results on show belong to something other than what is typed. */
  get stale(): boolean {
    return this.outdated || this.draft.badCells.length > 0;
  }

  get failure(): Failure | undefined {
    return this.outdated ? this.posingFailure : this.run.failure;
  }

  load(source: Source): void {
    this.draft = new Draft(source);
    this.edited(0);
  }

  /** Call after any change to the draft other than its budget. */
  edited(restMs = TYPING_MS): void {
    this.outdated = true;
    this.posing?.abort();
    clearTimeout(this.timer);
    if (this.draft.badCells.length === 0) {
      if (restMs > 0) this.timer = setTimeout(() => void this.restart(), restMs);
      else void this.restart();
    }
    repaint();
  }

  /** The walk does not depend on the budget, so only the answer is asked for again. */
  setBudget(budget: number | undefined): void {
    this.draft.accept(BUDGET, "", budget);
    this.draft.problem.budget = budget;
    this.run.budget = budget;
    this.player.toBudget();
    if (this.outdated) this.edited();
  }

  retry(): void {
    if (this.outdated) this.edited(0);
    else this.run.resume();
  }

  private async restart(): Promise<void> {
    const rules = new Rules(this.draft);
    this.posingFailure = undefined;
    const posed = rules.stated ? await this.pose(rules) : rules.bare;
    repaint();
    if (!posed) return;
    this.mistake = undefined;
    this.outdated = false;
    this.player.pause();
    this.run.stop();
    this.run = new Run(posed, rules, this.draft.differ);
    this.player = new Player(this.run);
    this.run.resume();
    if (this.draft.useSlots(posed.slots)) this.edited(0);
  }

  private async pose(rules: Rules): Promise<Posed | undefined> {
    this.posing = new AbortController();
    const { signal } = this.posing;
    try {
      const result = await rules.pose(signal);
      if (signal.aborted) return undefined;
      if (!("fault" in result)) return result;
      this.mistake = result;
    } catch (reason) {
      if (!signal.aborted) this.posingFailure = failureOf(reason);
    }
    return undefined;
  }
}
