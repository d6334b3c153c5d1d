// The page's state: the problem being edited, the server's word on it, and the place in the walk.
import { repaint } from "../frame";
import type { Problem } from "../schema";
import { BUDGET, Draft } from "./draft";
import { Player } from "./player";
import { Run } from "./run";

/** Typing rests this long before the problem is sent again. */
const TYPING_MS = 250;

/** A problem and where it came from. */
export interface Source {
  problem: Problem;
  title: string;
  about: string;
}

export class App {
  source: Source;
  draft: Draft;
  run: Run;
  player: Player;
  private outdated = false;
  private timer = 0;

  constructor(source: Source) {
    this.source = source;
    this.draft = new Draft(source.problem);
    this.run = new Run(this.draft.snapshot());
    this.player = new Player(this.run);
    this.run.resume();
  }

  /** Whether the results on show belong to something other than what is typed. */
  get stale(): boolean {
    return this.outdated || this.draft.badCells.length > 0;
  }

  load(source: Source): void {
    this.source = source;
    this.draft = new Draft(source.problem);
    this.restart();
  }

  /** Call after any change to the draft other than its budget. */
  edited(): void {
    this.outdated = true;
    clearTimeout(this.timer);
    if (this.draft.badCells.length === 0) this.timer = setTimeout(() => this.restart(), TYPING_MS);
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

  private restart(): void {
    clearTimeout(this.timer);
    this.outdated = false;
    this.player.pause();
    this.run.stop();
    this.run = new Run(this.draft.snapshot());
    this.player = new Player(this.run);
    this.run.resume();
  }
}
