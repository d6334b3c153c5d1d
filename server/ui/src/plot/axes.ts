// Linear scales, and the labelled frame around a plot.
import { show } from "../numbers";
import type { Surface } from "./surface";

export type Range = [low: number, high: number];

/** Widens a range by fractions of its length. A single number is given some room first. */
export function padded([low, high]: Range, below: number, above: number): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const span = high - low > Math.max(1e-11 * size, 1e-290) ? high - low : size > 1e-290 ? size : 1;
  return [low - below * span, high + above * span];
}

export function extent(numbers: number[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const v of numbers) {
    if (v < low) low = v;
    if (v > high) high = v;
  }
  return [low, high];
}

export class Scale {
  /** Pixels per unit; negative on the vertical axis. */
  readonly slope: number;

  constructor(
    readonly range: Range,
    readonly start: number,
    readonly end: number,
  ) {
    this.slope = (end - start) / (range[1] - range[0]);
  }

  pixel(value: number): number {
    return this.start + (value - this.range[0]) * this.slope;
  }

  value(pixel: number): number {
    return this.range[0] + (pixel - this.start) / this.slope;
  }
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least the given size. */
export function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => power * factor >= size) ?? 10);
}

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 13 });

function ticks([low, high]: Range, most: number): { value: number; label: string }[] {
  const step = roundStep((high - low) / Math.max(2, most));
  const first = Math.ceil(low / step);
  const abridged = step >= 1000 && Math.max(-low, high) < 1e15;
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step || 0;
    return { value, label: abridged ? compact.format(value).replace("-", "−") : show(value, 13) };
  });
}

export class Axes {
  readonly x: Scale;
  readonly y: Scale;
  private readonly xTicks: ReturnType<typeof ticks>;
  private readonly yTicks: ReturnType<typeof ticks>;

  /** The surface must have been cleared, which sets the font that the labels are measured in. */
  constructor(
    private readonly surface: Surface,
    xRange: Range,
    yRange: Range,
  ) {
    const { pen, width, height } = surface;
    const widest = (list: { label: string }[]): number => Math.max(0, ...list.map(({ label }) => pen.measureText(label).width));
    this.y = new Scale(yRange, height - 38, 8);
    this.yTicks = ticks(yRange, height / 40);
    const left = Math.ceil(28 + Math.max(16, widest(this.yTicks)));
    this.x = new Scale(xRange, left, width - 8);
    this.xTicks = ticks(xRange, (width - left) / Math.max(44, widest(ticks(xRange, 8)) + 18));
  }

  draw(xTitle: string, yTitle: string): void {
    const { surface, x, y } = this;
    const { pen, colours } = surface;
    for (const { value, label } of this.xTicks) {
      const at = Math.round(x.pixel(value)) + 0.5;
      surface.stroke([[at, y.start], [at, y.end]], colours.rule, 1);
      if (at + pen.measureText(label).width / 2 < surface.width) surface.text(label, at, y.start + 12, colours.quiet, "center");
    }
    for (const { value, label } of this.yTicks) {
      const at = Math.round(y.pixel(value)) + 0.5;
      surface.stroke([[x.start, at], [x.end, at]], colours.rule, 1);
      surface.text(label, x.start - 6, at, colours.quiet, "right");
    }
    surface.stroke([[x.start + 0.5, y.end], [x.start + 0.5, y.start + 0.5], [x.end, y.start + 0.5]], colours.out, 1);
    surface.text(xTitle, (x.start + x.end) / 2, y.start + 30, colours.ink, "center");
    pen.save();
    pen.rotate(-Math.PI / 2);
    surface.text(yTitle, -(y.start + y.end) / 2, 8, colours.ink, "center");
    pen.restore();
  }

  /** Draws within the frame only. */
  clipped(draw: () => void): void {
    const { surface: { pen }, x, y } = this;
    pen.save();
    pen.beginPath();
    pen.rect(x.start, y.end, x.end - x.start, y.start - y.end);
    pen.clip();
    draw();
    pen.restore();
  }
}
