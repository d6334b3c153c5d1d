// Stepping through the next best choices of whole items.
import { watcher } from "../frame";
import type { App } from "../model/app";
import { DIFFER } from "../model/draft";
import { parseAmount, show } from "../numbers";
import { Status } from "../schema";
import { byId, setText } from "./dom";
import { bindNumber, optional, showNumber } from "./number-field";

export function nextBest(app: App): () => void {
  const [better, worse] = ["better", "worse"].map((id) => byId<HTMLButtonElement>(id));
  const differ = byId<HTMLInputElement>("differ");
  better.onclick = () => app.run.turn(-1);
  worse.onclick = () => app.run.turn(1);
  const store = (items: number | undefined): void => {
    app.draft.differ = items;
    app.edited();
  };
  bindNumber(app, differ, DIFFER, { parse: optional(parseItems), store });

  const newDraft = watcher();
  return () => {
    const { run, draft } = app;
    const { choice, choices, lastBecause } = run;
    if (newDraft(draft)) showNumber(app, differ, DIFFER, draft.differ);
    const listed = run.problem.wholeItems && choice !== undefined && choice.status !== Status.INFEASIBLE;
    byId("next-best").hidden = !listed && draft.differ === undefined && !draft.badCell(DIFFER);
    const shown = Math.max(0, Math.min(run.rank, choices.length - 1));
    better.disabled = app.stale || shown === 0;
    worse.disabled = app.stale || !listed || !run.answered || lastBecause !== undefined;
    const last = lastBecause === "none exist" ? ", the last" : lastBecause === "limit" ? ", the last found" : "";
    setText(byId("rank"), `Choice ${show(shown + 1)}${last}`);
  };
}

function parseItems(text: string): number | string {
  const items = parseAmount(text);
  return typeof items === "number" && !(Number.isInteger(items) && items < 2 ** 31) ? `${items} is not a number of items` : items;
}
