// The answer: its totals, its meaning, the chosen items and what they use of the rules.
import { watcher } from "../frame";
import type { App } from "../model/app";
import { amountsIn, chosenItems, groupsIn, nameOf, upperBound } from "../model/problem";
import type { Run } from "../model/run";
import { shorten, show } from "../numbers";
import { Status, type Problem, type RuleUse, type Solution, type TableReview } from "../schema";
import { byId, el, isolated, offer, sentence, setText } from "./dom";
import { markButtons } from "./marks";
import { Rows, type Column, type Row } from "./rows";
import { verdictOn } from "./verdict";

const STATUS_WORDS = new Map([
  [Status.OPTIMAL, "Optimal"],
  [Status.FEASIBLE, "Best found"],
  [Status.INFEASIBLE, "Infeasible"],
]);
const MAX_USES = 30;

interface ChosenRows {
  count: number;
  rowAt: (index: number) => Row;
}

const NO_ROWS: ChosenRows = { count: 0, rowAt: () => ({ cells: [] }) };

export function answerCard(app: App): () => void {
  const rows = new Rows(byId("chosen"));
  const newRun = watcher();
  const newSolution = watcher();
  let chosen: ChosenRows = NO_ROWS;

  return () => {
    const { run } = app;
    const { problem, choice, review } = run;
    const solution = choice?.status === Status.INFEASIBLE ? undefined : choice;
    if (newRun(run)) {
      rows.setColumns(columnsFor(run));
      setText(byId("answer-title"), problem.wholeItems ? "◇ The whole-item answer" : run.posed === run.plain ? "The answer" : "◇ The answer with rules");
    }
    if (newSolution(solution, review)) {
      chosen = solution ? chosenRows(app, solution, review) : NO_ROWS;
      showUses(review?.rules ?? []);
      setText(byId("answer-notes"), (review?.notes ?? []).map(sentence).join(" "));
    }

    const status = byId("answer-status");
    setText(status, statusOf(run));
    status.dataset.status = status.textContent ?? "";
    byId("answer").classList.toggle("waiting", choice !== undefined && !run.answered);
    byId("figures").hidden = byId("chosen").hidden = !solution;
    if (solution) {
      setText(byId("objective"), show(solution.objective));
      setText(byId("budget-used"), run.budget === undefined ? "—" : show(solution.budgetUsed));
    }
    const { text, action } = verdictOn(app);
    setText(byId("verdict"), text);
    offer(byId("remedy"), action);
    rows.draw(chosen.count, chosen.rowAt, [chosen]);
  };
}

function statusOf({ posedBudget, posed, answered, choice }: Run): string {
  if (posedBudget === undefined) return "No budget";
  if (answered && choice) return STATUS_WORDS.get(choice.status) ?? "";
  return posed.busy ? "Solving…" : "Not solved";
}

function columnsFor({ problem, ruled, hasWeights }: Run): Column[] {
  const numbers = ["Amount", "Value", ...(hasWeights ? ["Weight"] : [])].map((title, i) => ({ title, width: `minmax(${i ? 4.8 : 5.4}em, 1fr)`, numeric: true }));
  const group = problem.groups.length > 0 ? [{ title: ruled.slots.length > 0 ? "Slot" : "Group", width: "minmax(4.3em, 1fr)" }] : [];
  return [{ title: "Item", width: "minmax(5.5em, 3fr)" }, ...group, ...numbers, { title: "", width: "3.7em" }];
}

function chosenRows(app: App, solution: Solution, review?: TableReview): ChosenRows {
  const { problem, ruled } = app.run;
  const items = chosenItems(problem, solution);
  const [amountOf, groupOf] = [amountsIn(problem, solution), groupsIn(problem, solution, review)];
  const rowAt = (i: number): Row => {
    const [item, name] = [items[i], nameOf(problem, items[i])];
    return {
      cells: [name, ...(problem.groups.length > 0 ? [groupOf(item)] : []), show(amountOf(item), 4), ...numbersOf(problem, item)],
      className: amountOf(item) < upperBound(problem, item) ? "fractional" : "full",
      tools: markButtons(app, ruled.origins[item], name),
    };
  };
  return { count: items.length, rowAt };
}

function numbersOf({ values, weights }: Problem, item: number): string[] {
  return [show(values[item]), ...(weights.length > 0 ? [show(weights[item])] : [])];
}

function showUses(uses: RuleUse[]): void {
  const lines = uses.slice(0, MAX_USES).map(({ rule, part, used, atLimit }, i) => {
    const text = `${part ? `${isolated(shorten(part, 24))}: ` : ""}${show(used)}${atLimit ? ", at the limit" : ""}`;
    return el("li", {}, el("code", {}, part && rule === uses[i - 1]?.rule ? "" : shorten(rule, 80)), el("span", {}, text));
  });
  if (uses.length > MAX_USES) lines.push(el("li", { className: "quiet" }, `and ${show(uses.length - MAX_USES)} more`));
  byId("uses").replaceChildren(...lines);
}
