// A table that draws only the rows in view.
import { repaint, watcher } from "../frame";
import { clamp } from "../numbers";
import { el, setText } from "./dom";

/** Browsers cap an element's height. Past this, one pixel of scrolling moves more than a pixel of rows. */
const MAX_HEIGHT = 4_000_000;
const ROW_HEIGHT = 28;

export interface Column {
  title: string;
  hint?: string;
  /** A CSS grid track. */
  width: string;
  numeric?: boolean;
}

export interface Row {
  cells: string[];
  className?: string;
  /** Controls for the column after the cells. */
  tools?: HTMLElement;
}

export class Rows {
  onPick?: (index: number) => void;
  private readonly head = el("div", { className: "head", role: "row" });
  private readonly window = el("div", { className: "window", role: "rowgroup" });
  private readonly body = el("div", { className: "body" }, this.window);
  private readonly needsDrawing = watcher();
  private columns: Column[] = [];
  private first = 0;

  constructor(private readonly scroller: HTMLElement) {
    scroller.append(this.head, this.body);
    scroller.addEventListener("scroll", repaint, { passive: true });
    new ResizeObserver(repaint).observe(scroller);
    this.window.onclick = ({ target }) => {
      const position = [...this.window.children].findIndex((row) => row.contains(target as Node));
      if (position >= 0) this.onPick?.(this.first + position);
    };
  }

  setColumns(columns: Column[]): void {
    this.columns = columns;
    this.scroller.style.setProperty("--columns", columns.map((column) => column.width).join(" "));
    this.head.replaceChildren(
      ...columns.map(({ title, hint, numeric }) =>
        el("span", { role: "columnheader", className: numeric ? "numeric" : "" }, title, ...(hint ? [el("small", {}, hint)] : [])),
      ),
    );
    this.window.replaceChildren();
  }

  /**
   * Draws the rows in view, unless they and `version` are as before.
   * With `reveal`, that row is scrolled into view first.
   */
  draw(count: number, rowAt: (index: number) => Row, version: unknown[], reveal?: number): void {
    const { scroller } = this;
    const total = count * ROW_HEIGHT;
    const height = Math.min(total, MAX_HEIGHT);
    this.body.style.height = `${height}px`;
    const view = scroller.clientHeight - this.head.offsetHeight;
    const stretch = total > height ? (total - view) / (height - view) : 1;
    if (reveal !== undefined) {
      const margin = Math.min(ROW_HEIGHT, (view - ROW_HEIGHT) / 2);
      const top = reveal * ROW_HEIGHT;
      scroller.scrollTop = clamp(scroller.scrollTop * stretch, top + ROW_HEIGHT + margin - view, top - margin) / stretch;
    }
    const { scrollTop } = scroller;
    if (!this.needsDrawing(count, view, scrollTop, this.columns, ...version)) return;

    const offset = Math.max(0, scrollTop * stretch);
    this.first = Math.min(count, Math.floor(offset / ROW_HEIGHT));
    const shown = clamp(Math.ceil(view / ROW_HEIGHT) + 1, 0, count - this.first);
    this.window.style.transform = `translateY(${scrollTop - offset + this.first * ROW_HEIGHT}px)`;
    scroller.ariaRowCount = String(count + 1);
    while (this.window.children.length > shown) this.window.lastChild?.remove();
    while (this.window.children.length < shown) this.window.append(this.emptyRow());
    [...this.window.children].forEach((element, i) => {
      const { cells, className = "", tools } = rowAt(this.first + i);
      element.className = className;
      element.ariaRowIndex = String(this.first + i + 2);
      element.ariaCurrent = element.classList.contains("current") ? "step" : null;
      cells.forEach((text, c) => {
        const cell = element.children[c] as HTMLElement;
        setText(cell, text);
        cell.title = text;
      });
      if (tools) element.children[cells.length].replaceChildren(tools);
    });
  }

  private emptyRow(): HTMLElement {
    return el("div", { role: "row" }, ...this.columns.map(({ numeric }) => el("span", { role: "cell", className: numeric ? "numeric" : "" })));
  }
}
