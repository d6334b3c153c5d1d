// The answer: its totals, its meaning and the chosen items.
import { watcher } from "../frame";
import type { App } from "../model/app";
import { amountsIn, chosenItems, groupOf, nameOf, upperBound } from "../model/problem";
import type { Run } from "../model/run";
import { show } from "../numbers";
import { Status, type Problem } from "../schema";
import { byId, offer, setText } from "./dom";
import { Rows, type Column, type Row } from "./rows";
import { verdictOn } from "./verdict";

const STATUS_WORDS = new Map([
  [Status.OPTIMAL, "Optimal"],
  [Status.FEASIBLE, "Best found"],
  [Status.INFEASIBLE, "Infeasible"],
]);

export function answerCard(app: App): () => void {
  const rows = new Rows(byId("chosen"));
  const newRun = watcher();
  const newSolution = watcher();
  let chosen: number[] = [];
  let amountOf: (item: number) => number;

  return () => {
    const { run } = app;
    const { problem } = run;
    const answer = run.budget === undefined ? undefined : run.posed.answer;
    const solution = answer?.solution.status === Status.INFEASIBLE ? undefined : answer?.solution;
    if (newRun(run)) {
      rows.setColumns(columnsFor(problem));
      setText(byId("answer-title"), problem.wholeItems ? "◇ The whole-item answer" : run.posed === run.plain ? "The answer" : "◇ The answer with quotas");
    }
    if (newSolution(solution)) {
      chosen = solution ? chosenItems(problem, solution) : [];
      if (solution) amountOf = amountsIn(problem, solution);
    }

    const status = byId("answer-status");
    setText(status, statusOf(run));
    status.dataset.status = status.textContent ?? "";
    byId("answer").classList.toggle("waiting", answer !== undefined && !run.answered);
    byId("figures").hidden = byId("chosen").hidden = !solution;
    if (solution) {
      setText(byId("objective"), show(solution.objective));
      setText(byId("budget-used"), show(solution.budgetUsed));
    }
    const { text, action } = verdictOn(app);
    setText(byId("verdict"), text);
    offer(byId("remedy"), action);
    rows.draw(chosen.length, (i) => rowOf(problem, chosen[i], amountOf(chosen[i])), [chosen]);
  };
}

function statusOf({ budget, posed, answered }: Run): string {
  if (budget === undefined) return "No budget";
  if (answered && posed.answer) return STATUS_WORDS.get(posed.answer.solution.status) ?? "";
  return posed.busy ? "Solving…" : "Not solved";
}

function columnsFor(problem: Problem): Column[] {
  const numbers = ["Amount", "Value", "Weight"].map((title, i) => ({ title, width: `minmax(${i ? 4.8 : 5.4}em, 1fr)`, numeric: true }));
  const group = problem.groups.length > 0 ? [{ title: "Group", width: "minmax(4.3em, 0.8fr)" }] : [];
  return [{ title: "Item", width: "minmax(5.5em, 1.7fr)" }, ...group, ...numbers];
}

function rowOf(problem: Problem, item: number, amount: number): Row {
  const group = problem.groups.length > 0 ? [groupOf(problem, item)] : [];
  return {
    cells: [nameOf(problem, item), ...group, show(amount, 4), show(problem.values[item]), show(problem.weights[item])],
    className: amount < upperBound(problem, item) ? "fractional" : "full",
  };
}
