// The problem as a sentence: count, budget, goal and whole items.
import { watcher } from "../frame";
import type { App } from "../model/app";
import { BUDGET, DIFFER, type Place } from "../model/draft";
import { setCount, type Counts } from "../model/problem";
import { counted, parseAmount, parseNumber } from "../numbers";
import { byId, setText } from "./dom";
import { bindNumber, optional, showNumber } from "./number-field";

const COUNT: Place = { ...BUDGET, column: "Count" };
const MAX_COUNT: Place = { ...BUDGET, column: "Greatest count" };

export function problemForm(app: App): () => void {
  const [budget, count, maxCount, whole] = ["budget", "count", "max-count", "whole"].map((id) => byId<HTMLInputElement>(id));
  const [kind, goal] = ["count-kind", "goal"].map((id) => byId<HTMLSelectElement>(id));

  /** Reads all the count's controls together, since the kind decides which of them matter. */
  const readCount = (): void => {
    const read = (input: HTMLInputElement, at: Place, used: boolean): number => {
      const parsed = used ? parseAmount(input.value) : 0;
      const accepted = app.draft.accept(at, input.value, parsed);
      input.ariaInvalid = String(!accepted);
      return accepted ? parsed : 0;
    };
    const [first, second] = [read(count, COUNT, kind.value !== "any"), read(maxCount, MAX_COUNT, kind.value === "between")];
    setCount(app.draft.problem, countsOf(kind.value, first, second));
    app.edited();
  };
  count.oninput = maxCount.oninput = readCount;
  kind.onchange = () => {
    count.value ||= "1";
    maxCount.value ||= count.value;
    readCount();
  };
  bindNumber(app, budget, BUDGET, { parse: optional(parseNumber), store: (value) => app.setBudget(value) });
  goal.onchange = whole.onchange = () => {
    Object.assign(app.draft.problem, { minimize: goal.value === "least", wholeItems: whole.checked });
    app.edited();
  };

  const newDraft = watcher();
  return () => {
    const { problem } = app.draft;
    const loaded = newDraft(app.draft);
    if (loaded) {
      kind.value = kindOf(problem);
      showNumber(app, count, COUNT, kind.value === "any" ? undefined : (problem.count ?? problem.minCount ?? problem.maxCount));
      showNumber(app, maxCount, MAX_COUNT, problem.maxCount);
      goal.value = problem.minimize ? "least" : "most";
      whole.checked = problem.wholeItems;
      setText(byId("about"), app.draft.source.about);
    }
    // The budget also changes from elsewhere. Text that already means it stays as typed.
    if (loaded || optional(parseNumber)(budget.value) !== problem.budget) showNumber(app, budget, BUDGET, problem.budget);
    budget.disabled = problem.weights.length === 0;
    count.hidden = kind.value === "any";
    byId("count-and").hidden = kind.value !== "between";
    setText(byId("item-total"), `of ${counted(problem.values.length, "item")},`);
  };
}

function kindOf({ count, minCount, maxCount }: Counts): string {
  if (count !== undefined) return "exactly";
  if (maxCount !== undefined) return minCount === undefined ? "most" : "between";
  return minCount ? "least" : "any";
}

function countsOf(kind: string, first: number, second: number): Counts {
  switch (kind) {
    case "exactly":
      return { count: first };
    case "most":
      return { maxCount: first };
    case "between":
      return { minCount: first, maxCount: second };
    default:
      return { minCount: first };
  }
}

export function focusFormField({ column }: Place): void {
  const ids = { [BUDGET.column]: "budget", [COUNT.column]: "count", [MAX_COUNT.column]: "max-count", [DIFFER.column]: "differ" };
  byId(ids[column]).focus();
}
