// The paper's table: one row for each vertex of the walk.
import { watcher } from "../frame";
import type { App } from "../model/app";
import { nameOf } from "../model/problem";
import type { Run } from "../model/run";
import { counted, show } from "../numbers";
import { byId } from "./dom";
import { Rows, type Column } from "./rows";

export function pivotTable(app: App): () => void {
  const rows = new Rows(byId("pivots"));
  rows.onPick = (step) => app.player.seek(step);
  const newRun = watcher();
  const moved = watcher();

  return () => {
    const { run, player } = app;
    if (newRun(run)) rows.setColumns(columnsFor(run));
    const { step } = player;
    const lastInBudget = run.budget === undefined ? Infinity : run.walk.reaching(run.budget);
    rows.draw(
      run.walk.steps.length,
      (k) => ({ cells: cellsOf(run, k), className: k === step ? "current" : k > lastInBudget ? "beyond" : "" }),
      [run, step, lastInBudget],
      moved(run, step) ? step : undefined,
    );
  };
}

function columnsFor({ problem }: Run): Column[] {
  const roomy = problem.names.length > 0 || problem.values.length > 20;
  const track = (narrow: number, wide: number): string => `minmax(${roomy ? wide : narrow}em, ${roomy ? wide : narrow}fr)`;
  return [
    { title: "Step", width: track(3, 4.8), numeric: true },
    { title: "Move", hint: "from → to", width: track(4.6, 11) },
    { title: "θ", hint: "slope", width: track(3.6, 5.5), numeric: true },
    { title: "T̄", hint: "weight", width: track(3.4, 6.8), numeric: true },
    { title: "J", hint: "full", width: track(3.4, problem.names.length > 0 ? 14 : 8) },
    { title: "F", hint: "fractional", width: track(4.8, 6.5) },
    { title: "z", hint: "value", width: track(3.4, 6.5), numeric: true },
  ];
}

function cellsOf({ problem, walk }: Run, step: number): string[] {
  const { event, full, fullCount } = walk.steps[step];
  const name = (item?: number): string => (item === undefined ? "—" : nameOf(problem, item));
  // Braces tell a set of item numbers from the quantities beside it.
  const set = (items: number[]): string => {
    const list = items.map(name).join(", ");
    return list === "" ? "—" : problem.names.length > 0 ? list : `{${list}}`;
  };
  return [
    show(step),
    step === 0 ? "start" : `${name(event.fromItem)} → ${name(event.toItem)}`,
    step === 0 ? "" : show(event.theta, 4),
    show(event.budgetUsed),
    full ? set(full) : counted(fullCount, "item"),
    set(event.fractional.map(({ item }) => item)),
    show(event.objective),
  ];
}
