// A table of inputs, shown a page at a time so that it suits any number of rows.
import type { App } from "../model/app";
import type { Place } from "../model/draft";
import { clamp, show } from "../numbers";
import { el } from "./dom";
import { bindNumber, showNumber, type NumberSpec } from "./number-field";

const PAGE = 50;

export interface Layout {
  titles: string[];
  count: number;
  cellsOf: (row: number) => (HTMLElement | string)[];
}

export class Editor {
  private page = 0;

  constructor(
    private readonly app: App,
    private readonly area: Place["area"],
    private readonly host: HTMLElement,
    private readonly layout: () => Layout,
  ) {}

  /** Draws the inputs anew, on the given page or else where the user was. */
  rebuild(page?: number): void {
    const { titles, count, cellsOf } = this.layout();
    const scrollTop = page === undefined ? (this.host.firstElementChild?.scrollTop ?? 0) : 0;
    this.page = clamp(page ?? this.page, 0, Math.ceil(count / PAGE) - 1);
    const first = this.page * PAGE;
    const end = Math.min(count, first + PAGE);
    const body = el("tbody");
    for (let row = first; row < end; row++) body.append(el("tr", {}, ...cellsOf(row).map((cell) => el("td", {}, cell))));
    const head = el("thead", {}, el("tr", {}, ...titles.map((title) => el("th", { scope: "col" }, title))));
    const scroller = el("div", { className: "scroller" }, el("table", {}, head, body));
    this.host.replaceChildren(scroller, ...(count > PAGE ? [this.pager(first, end, count)] : []));
    scroller.scrollTop = scrollTop;
  }

  focus({ column, row }: Omit<Place, "area">): void {
    const page = Math.floor(row / PAGE);
    if (page !== this.page) this.rebuild(page);
    [...this.host.querySelectorAll("input")].find((input) => input.ariaLabel === labelOf(column, row))?.focus();
  }

  textCell(column: string, row: number, value: string): HTMLInputElement {
    return el("input", { value, ariaLabel: labelOf(column, row), autocomplete: "off", spellcheck: false });
  }

  numberCell<T extends number | undefined>(column: string, row: number, value: T, { parse, store }: NumberSpec<T>): HTMLInputElement {
    const input = this.textCell(column, row, "");
    const place = { area: this.area, column, row };
    const storeAndSolve = (parsed: T): void => {
      store(parsed);
      this.app.edited();
    };
    input.className = "numeric";
    showNumber(this.app, input, place, value);
    bindNumber(this.app, input, place, { parse, store: storeAndSolve });
    return input;
  }

  private pager(first: number, end: number, count: number): HTMLElement {
    const turn = (by: number, text: string, ariaLabel: string, disabled: boolean): HTMLElement => {
      const onclick = (): void => {
        this.rebuild(this.page + by);
        this.host.querySelector<HTMLElement>(`[aria-label="${ariaLabel}"]`)?.focus();
      };
      return el("button", { ariaLabel, disabled, onclick }, text);
    };
    const range = el("span", { className: "quiet" }, `${show(first + 1)} to ${show(end)} of ${show(count)}`);
    return el("div", { className: "pager" }, turn(-1, "‹", "Previous rows", first === 0), range, turn(1, "›", "Next rows", end === count));
  }
}

export function labelOf(column: string, row: number): string {
  return `${column} in row ${row + 1}`;
}
