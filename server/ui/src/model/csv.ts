// The answer and the trace as CSV, in the columns of the command line's --output csv.
import type { Problem, Solution, TableReview } from "../schema";
import { amountsIn, chosenItems, groupOf, groupsIn, hasManyFractional } from "./problem";
import { sizeOf, type Walk } from "./walk";

/** What a spreadsheet would take for a formula, a number, a date or a time. */
const NOT_TEXT = /^\s*([=+\-@＝＋－＠]|[\d.][\d.,/:%eE+\- ]*$)/;
/** The numbers that it would show unchanged, such as IDs. */
const PLAIN_INTEGER = /^(0|[1-9]\d{0,10})$/;
const CONTROL = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

export function answerCsv(problem: Problem, solution: Solution, review?: TableReview): string {
  const slotOf = review?.itemSlots.length ? groupsIn(problem, solution, review) : undefined;
  const amountOf = amountsIn(problem, solution);
  const grouped = problem.groups.length > 0;
  const rows = chosenItems(problem, solution)
    .sort((a, b) => a - b)
    .map((item) => [
      ...itemCells(problem, item),
      rounded(amountOf(item)),
      problem.values[item],
      problem.weights[item] ?? "",
      ...(grouped ? [textCell(groupOf(problem, item))] : []),
      ...(slotOf ? [textCell(slotOf(item))] : []),
    ]);
  return table(`item,name,amount,value,weight${grouped ? ",group" : ""}${slotOf ? ",slot" : ""}`, rows);
}

export function traceCsv(problem: Problem, walk: Walk): string {
  const share = (item: number | undefined, amount = 0): Cell[] => (item === undefined ? ["", "", ""] : [...itemCells(problem, item), rounded(amount)]);
  const group = (item?: number): Cell => (item === undefined || problem.groups.length === 0 ? "" : textCell(groupOf(problem, item)));
  const many = hasManyFractional(problem);
  const rows = walk.steps.map(({ event, full, fractional }) => [
    event.step,
    rounded(event.theta),
    rounded(event.budgetUsed),
    rounded(event.objective),
    sizeOf(full),
    ...share(event.fromItem, event.fromAmount),
    ...share(event.toItem, event.toAmount),
    ...(many ? [sizeOf(fractional), group(event.fromItem), group(event.toItem)] : share(event.fractional.at(0)?.item, event.fractional.at(0)?.amount)),
  ]);
  const titles = (role: string): string => `${role}_item,${role}_name,${role}_amount`;
  const last = many ? "fractional_count,from_group,to_group" : titles("fractional");
  return table(`step,theta,budget_used,objective,full_count,${titles("from")},${titles("to")},${last}`, rows);
}

type Cell = string | number;

function table(header: string, rows: Cell[][]): string {
  const text = `${[header, ...rows.map((row) => row.join(","))].join("\n")}\n`;
  // Without a byte-order mark, Excel reads other than ASCII in a legacy code page.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

function itemCells(problem: Problem, item: number): Cell[] {
  return [item + 1, textCell(problem.names[item] ?? "")];
}

/** Keeps text as text. Semicolons are quoted too: some locales split cells at them. */
function textCell(name: string): string {
  let text = name.replace(CONTROL, (c) => (/\s/.test(c) ? " " : `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`));
  if (NOT_TEXT.test(text) && !PLAIN_INTEGER.test(text)) text = `'${text}`;
  return /^\s|[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function rounded(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(14));
}
