// The paper's table: one row for each vertex of the walk.
import { watcher } from "../frame";
import type { App } from "../model/app";
import { groupName, groupsOfMove, nameOf } from "../model/problem";
import type { Run } from "../model/run";
import { LISTED } from "../model/walk";
import { counted, show } from "../numbers";
import type { PivotEvent } from "../schema";
import { byId, isolated } from "./dom";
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
  const { names, values, weights, count, minCount, groups } = problem;
  // A small problem in small whole numbers fits a phone without scrolling sideways.
  const roomy = names.length > 0 || values.length > 8 || [...values, ...weights].some((v) => !Number.isInteger(v) || Math.abs(v) > 99);
  const named = names.length > 0 ? 3 : 1;
  const listsFull = Math.max(count ?? minCount ?? 0, groups.length) <= LISTED;
  const track = (narrow: number, wide: number, share = 1): string => `minmax(${roomy ? wide : narrow}em, ${share * narrow}fr)`;
  return [
    { title: "Step", width: track(3.3, values.length > 10_000 ? 6 : 4.8, 0.5), numeric: true },
    { title: "Move", hint: "from → to", width: track(4.8, 11.5, listsFull ? 1 : named) },
    ...(groups.length > 0 ? [{ title: "Group", hint: "of the move", width: track(5.4, 6.4, 0.9) }] : []),
    { title: "θ", hint: "slope", width: track(4, 7), numeric: true },
    { title: "T̄", hint: "weight", width: track(3.4, 7), numeric: true },
    { title: "J", hint: "full", width: track(2.9, values.length > 10_000 ? 10.8 : listsFull ? 9.4 : 7.2, listsFull ? 1.3 * named : 1) },
    { title: "F", hint: "fractional", width: track(4.8, 5.6, 0.6) },
    { title: "z", hint: "value", width: track(3.4, 7), numeric: true },
  ];
}

function cellsOf({ problem, walk }: Run, step: number): string[] {
  const { event, full, fractional } = walk.steps[step];
  const name = (item: number): string => isolated(nameOf(problem, item));
  // Braces tell a set of item numbers from the quantities beside it.
  const set = (items: number[] | number): string => {
    if (typeof items === "number") return counted(items, "item");
    const list = items.map(name).join(", ");
    return list === "" ? "—" : problem.names.length > 0 ? list : `{${list}}`;
  };
  return [
    show(step),
    moveOf(event, name),
    ...(problem.groups.length > 0 ? [groupsOfMove(problem, event).map((group) => isolated(groupName(problem, group))).join(" → ")] : []),
    step === 0 ? "" : show(event.theta, 4),
    show(event.budgetUsed),
    set(full),
    set(fractional),
    show(event.objective),
  ];
}

function moveOf({ fromItem, toItem }: PivotEvent, name: (item: number) => string): string {
  if (fromItem === undefined) return toItem === undefined ? "start" : `add ${name(toItem)}`;
  return toItem === undefined ? `drop ${name(fromItem)}` : `${name(fromItem)} → ${name(toItem)}`;
}
