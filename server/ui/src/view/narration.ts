// One plain sentence for the place in the walk.
import type { Answer } from "../model/answerer";
import type { Player } from "../model/player";
import { groupName, groupsOfMove } from "../model/problem";
import type { Run } from "../model/run";
import { shorten, show } from "../numbers";
import type { PivotEvent, Problem } from "../schema";
import { isolated } from "./dom";

export function narrate(run: Run, player: Player): string {
  const { problem, walk, tracer, budget } = run;
  const { step, optimum } = player;
  if (walk.steps.length === 0) return tracer.end ? `There is no walk, because the items cannot make up the count${problem.groups.length > 0 ? " and the quotas" : ""}.` : "";
  const { event, fromBefore, toBefore } = walk.steps[step];
  if (optimum) {
    if (walk.reaching(optimum.budget) > player.last) return surplus(event, optimum);
    if (step > 0 && walk.beyond(optimum.budget) === step) {
      return `The budget of ${show(optimum.budget, 10)} runs out partway through step ${show(step)}, which ${action(problem, event)} ${rate(event)}.`;
    }
  }
  if (step === 0) {
    return player.atBudget && !optimum && budget !== undefined && walk.beyond(budget) === 0
      ? `Even the lightest choice weighs ${show(event.budgetUsed, 10)}, which is more than the budget of ${show(budget, 10)}.`
      : `The walk starts from the lightest choice, which weighs ${show(event.budgetUsed)} and has a value of ${show(event.objective)}.`;
  }
  const amount = event.toItem === undefined ? fromBefore - event.fromAmount : event.toAmount - toBefore;
  const totals = `weight ${show(event.budgetUsed)} and value ${show(event.objective)}`;
  return `Step ${show(step)} ${action(problem, event, amount)} ${rate(event)}, to reach ${totals}.`;
}

function surplus(last: PivotEvent, { budget }: Answer): string {
  return `No swap improves on step ${show(last.step)}, so the walk ends at weight ${show(last.budgetUsed)}, within the budget of ${show(budget, 10)}.`;
}

function action(problem: Problem, event: PivotEvent, amount?: number): string {
  const groups = groupsOfMove(problem, event).map((group) => isolated(shorten(groupName(problem, group), 40)));
  const place = groups.length === 2 ? ` (from ${groups[0]} to ${groups[1]})` : groups.length === 1 ? ` (in ${groups[0]})` : "";
  return exchange(problem, event, amount) + place;
}

function exchange(problem: Problem, { fromItem, toItem }: PivotEvent, amount?: number): string {
  const share = amount === undefined || show(amount) === "1" ? "" : `${show(amount)} of `;
  const label = (item: number): string => share + (problem.names[item] ? isolated(shorten(problem.names[item], 40)) : `item ${item + 1}`);
  if (fromItem === undefined) return toItem === undefined ? "stays" : `adds ${label(toItem)}`;
  return toItem === undefined ? `drops ${label(fromItem)}` : `swaps ${label(fromItem)} for ${label(toItem)}`;
}

function rate({ theta }: PivotEvent): string {
  return `and ${theta < 0 ? "saves" : "gains"} ${show(Math.abs(theta), 4)} in value per unit of weight`;
}
