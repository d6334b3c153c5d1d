// Locking an item, or leaving it out, with a click.
import type { App } from "../model/app";
import type { Mark } from "../model/draft";
import { el } from "./dom";

const MARKS: [mark: Mark, sign: string, verb: string][] = [
  ["locks", "✓", "Lock"],
  ["exclusions", "⊘", "Leave out"],
];

/** The two buttons for an item of the draft. */
export function markButtons(app: App, item: number, label: string): HTMLElement {
  const buttons = MARKS.map(([mark, sign, verb]) => {
    const onclick = (): void => {
      app.draft.toggleMark(item, mark);
      app.edited(0);
    };
    const button = el("button", { ariaLabel: `${verb} ${label}`, title: `${verb} ${label}`, onclick }, sign);
    Object.assign(button.dataset, { item: String(item), mark });
    return button;
  });
  return el("span", { className: "marks" }, ...buttons);
}

/** An item has buttons in two tables, and both show its mark. */
export function paintMarks({ draft }: App): void {
  for (const button of document.querySelectorAll<HTMLElement>(".marks button")) {
    const pressed = String(draft.marks.get(Number(button.dataset.item)) === button.dataset.mark);
    if (button.ariaPressed !== pressed) button.ariaPressed = pressed;
  }
}
