// Play, pause, step and scrub; the trace's progress, and Stop.
import type { App } from "../model/app";
import { isWalkable } from "../model/problem";
import type { Run } from "../model/run";
import { counted } from "../numbers";
import { byId, offer, setText, type Action } from "./dom";
import { narrate } from "./narration";

export function controls(app: App): () => void {
  const [play, back, forward, toBudget] = ["play", "back", "forward", "to-budget"].map((id) => byId<HTMLButtonElement>(id));
  const scrubber = byId<HTMLInputElement>("scrubber");
  const narration = byId("narration");
  play.onclick = () => app.player.toggle();
  back.onclick = () => app.player.nudge(-1);
  forward.onclick = () => app.player.nudge(1);
  toBudget.onclick = () => app.player.toBudget();
  scrubber.oninput = () => app.player.seek(scrubber.valueAsNumber);
  addEventListener("keydown", (event) => onKey(app, event));

  return () => {
    const { run, player } = app;
    for (const control of [play, back, forward, scrubber]) control.disabled = player.last === 0;
    toBudget.disabled = run.budget === undefined || player.atBudget;
    setText(play, player.playing ? "Pause" : "Play");
    scrubber.max = String(player.last);
    scrubber.valueAsNumber = player.step;
    scrubber.ariaValueText = `Step ${player.step} of ${player.last}`;
    narration.ariaLive = player.playing || run.tracer.running ? "off" : "polite";
    setText(narration, narrate(run, player));
    byId("walk").classList.toggle("weightless", !run.hasWeights);
    byId("walk-note").hidden = isWalkable(run.problem);
    setText(byId("walk-note"), walkNote(run));
    paintProgress(run);
  };
}

function walkNote({ problem, hasWeights }: Run): string {
  if (!hasWeights) return "This problem has constraints in place of weights and a budget, so there is nothing to walk.";
  const changes = [...(problem.wholeItems ? ["items can be split"] : []), ...(problem.constraints.length > 0 ? ["the rules are left out"] : [])];
  return `The walk is that of the LP in which ${changes.join(" and ")}. The answer to your problem is marked ◇ in both plots.`;
}

function onKey({ player }: App, event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  if (target.closest("dialog, select, input:not(#scrubber)") || (event.key === " " && target.closest("button"))) return;
  if (event.key === " ") player.toggle();
  else if (event.key === "ArrowLeft") player.nudge(-1);
  else if (event.key === "ArrowRight") player.nudge(1);
  else return;
  event.preventDefault();
}

function paintProgress(run: Run): void {
  const { tracer, walk, end } = run;
  const progress = byId<HTMLProgressElement>("progress");
  progress.hidden = !tracer.running;
  const [first, latest] = [walk.steps.at(0)?.event, walk.steps.at(-1)?.event];
  const fraction = first && latest && end ? (latest.budgetUsed - first.budgetUsed) / (end.budgetUsed - first.budgetUsed) : NaN;
  if (Number.isFinite(fraction)) progress.value = fraction;
  else progress.removeAttribute("value");

  const pivots = counted(latest?.step ?? 0, "pivot");
  setText(byId("walk-status"), tracer.end ? pivots : tracer.running ? `${pivots} so far` : latest || (!run.failure && run.hasWeights) ? `Stopped after ${pivots}` : "");
  offer(byId("stop"), stopOrContinue(run));
}

function stopOrContinue(run: Run): Action | undefined {
  const searching = run.posed !== run.plain && run.posed.busy;
  if (run.tracer.running || searching) return { label: "Stop", perform: () => run.stop() };
  const unanswered = run.posedBudget !== undefined && !run.answered && !run.posed.busy;
  return !run.failure && ((run.hasWeights && !run.tracer.end) || unanswered) ? { label: "Continue", perform: () => run.resume() } : undefined;
}
