// What an answer means, in words, and the way forward when there is none.
import type { Answer } from "../model/answerer";
import type { App } from "../model/app";
import { groupName } from "../model/problem";
import type { Run } from "../model/run";
import { shorten, show, tidy } from "../numbers";
import { Cause, Status, type Solution } from "../schema";
import type { Action } from "./dom";

export interface Verdict {
  text: string;
  action?: Action;
}

export function verdictOn(app: App): Verdict {
  const { run } = app;
  const { answer } = run.posed;
  if (run.budget === undefined) return { text: "Give a budget: type one above, or click on the value curve." };
  if (!answer) return { text: "" };
  if (answer.solution.status === Status.INFEASIBLE) return whyInfeasible(app, answer);
  if (run.problem.wholeItems) return { text: compareWithWalk(run, answer) };
  if (run.posed !== run.plain) return { text: `${marginalPrice(answer.solution)} ${compareWithWalk(run, answer)}` };
  return { text: worthOfMore(run, answer) };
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
      return { text: `Group ${shorten(groupName(problem, solution.causeGroup ?? 0), 40)} has too few items for its quota. Lower the quota, or add items to the group.` };
    default:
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

function compareWithWalk({ plain, problem }: Run, { budget, solution }: Answer): string {
  const proof =
    solution.status === Status.FEASIBLE && solution.bound !== undefined
      ? `The search reached its limit. The best choice is at most ${show(Math.abs(solution.bound - solution.objective), 4)} better than this one.`
      : problem.wholeItems
        ? "No choice of whole items is better."
        : "";
  const lp = plain.answer?.budget === budget ? plain.answer.solution : undefined;
  if (lp?.status !== Status.OPTIMAL) return proof;
  const price = problem.wholeItems ? `, where one more unit of budget is priced at ${show(Math.abs(lp.budgetPrice), 4)}` : "";
  return `${proof} The plain LP of the walk reaches ${show(lp.objective)}${price}.`.trim();
}
