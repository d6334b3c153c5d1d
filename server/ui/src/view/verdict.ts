// What an answer means, in words, and the way forward when there is none.
import type { Answer } from "../model/answerer";
import type { App } from "../model/app";
import { groupName } from "../model/problem";
import type { Run } from "../model/run";
import { shorten, show, tidy } from "../numbers";
import { Cause, Status, StoppedBy, type Solution } from "../schema";
import type { Action } from "./dom";

export interface Verdict {
  text: string;
  action?: Action;
}

export function verdictOn(app: App): Verdict {
  const { run } = app;
  const { answer } = run.posed;
  if (run.posedBudget === undefined) return { text: "Give a budget: type one above, or click on the value curve." };
  if (!answer) return { text: "" };
  if (answer.solution.status === Status.INFEASIBLE) return whyInfeasible(app, answer);
  if (run.posed === run.plain) return { text: worthOfMore(run, answer) };
  const { choice = answer.solution } = run;
  if (choice !== answer.solution) return { text: behindTheBest(answer.solution, choice) };
  const own = run.problem.wholeItems ? proofOf(choice) : run.budget === undefined ? "" : marginalPrice(choice);
  return { text: `${own} ${compareWithWalk(run, answer)}`.trim() };
}

function whyInfeasible(app: App, { budget, solution }: Answer): Verdict {
  const { problem } = app.run;
  switch (solution.cause) {
    case Cause.BUDGET:
      return {
        text: `No choice fits a budget of ${show(budget, 10)}: the lightest weighs ${show(solution.minBudget, 15)}.`,
        action: { label: `Use a budget of ${show(solution.minBudget, 15)}`, perform: () => app.setBudget(tidy(solution.minBudget)) },
      };
    case Cause.GROUP:
      return { text: `Group ${shorten(groupName(problem, solution.causeGroup ?? 0), 40)} ${problem.lowerBounds.length > 0 ? "cannot meet its quota with the items that it has and must take. Change either." : "has too few items for its quota. Lower the quota, or add items to the group."}` };
    case Cause.CONSTRAINT: {
      const rules = app.run.review?.conflict.map((rule) => `“${shorten(rule, 80)}”`) ?? [];
      return { text: `No choice meets ${rules.length > 0 ? rules.join(" and ") : "the rules"} along with the budget and the counts. Ease a rule, or remove one.` };
    }
    default:
      if (problem.lowerBounds.length > 0) return { text: "No choice meets the count with the items that there are and that must be taken. Change either." };
      return problem.groups.length > 0
        ? { text: "No choice meets both the count and the group quotas. Change either, or add items." }
        : { text: "There are too few items to make up the count. Lower the count, or add items." };
  }
}

/** A price holds only up to the next vertex, which may be nearer than one unit. */
function worthOfMore({ walk, tracer }: Run, { budget, solution }: Answer): string {
  const next = walk.steps.at(walk.beyond(budget))?.event;
  if (!next) return tracer.end ? "One more unit of budget would be worth nothing: no heavier choice is better." : marginalPrice(solution);
  if (!tracer.end && walk.reaching(budget + 1) === walk.steps.length) return marginalPrice(solution);
  const gain = show(Math.abs(walk.gainOfOneMore(budget)), 4);
  const price = show(Math.abs(next.theta), 4);
  const worth = `One more unit of budget would ${next.theta < 0 ? "save" : "add"} ${gain} in value.`;
  const limit = show(next.budgetUsed);
  return gain === price
    ? `${worth} That price holds up to a budget of ${limit}.`
    : `${worth} Its price is ${price} per unit, but only up to a budget of ${limit}.`;
}

function marginalPrice({ budgetPrice }: Solution): string {
  return `At the margin, more budget would ${budgetPrice < 0 ? "save" : "add"} ${show(Math.abs(budgetPrice), 4)} in value per unit.`;
}

const LIMITS = new Map([
  [StoppedBy.TIME, "The search reached its time limit."],
  [StoppedBy.MEMORY, "The search reached its memory limit."],
  [StoppedBy.SHUTDOWN, "The server is shutting down."],
]);

function proofOf({ status, stoppedBy, bound, objective }: Solution): string {
  if (status !== Status.FEASIBLE || bound === undefined) return "No choice of whole items is better.";
  return `${LIMITS.get(stoppedBy) ?? ""} The best choice is at most ${show(Math.abs(bound - objective), 4)} better than this one.`;
}

function behindTheBest(best: Solution, choice: Solution): string {
  const distance = Math.abs(tidy(best.objective) - tidy(choice.objective));
  const place = distance === 0 ? "This choice ties with the best." : `This choice is ${show(distance, 4)} behind the best.`;
  return choice.status === Status.OPTIMAL ? place : `${place} ${LIMITS.get(best.stoppedBy) ?? ""} Others may lie between.`;
}

function compareWithWalk({ plain, problem }: Run, { budget }: Answer): string {
  const lp = plain.answer?.budget === budget ? plain.answer.solution : undefined;
  if (lp?.status !== Status.OPTIMAL) return "";
  const price = problem.wholeItems ? `, where one more unit of budget is priced at ${show(Math.abs(lp.budgetPrice), 4)}` : "";
  return `The LP of the walk reaches ${show(lp.objective)}${price}.`;
}
