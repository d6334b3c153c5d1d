// The items' places on the canvas, and their marks: full is a disc, fractional a
// part-filled ring, out an empty ring. Very many items become large and small dots.
import { upperBound } from "../model/problem";
import type { Problem } from "../schema";
import { Axes, extent, padded } from "./axes";
import type { Surface } from "./surface";

/** Above this many items, marks are written straight into pixels: paths would take too long. */
const MAX_PATHS = 1500;
const POINTING_REACH = 16;
/** Among more fractional items than this, only those of the move get their ring. */
const MAX_RINGS = 40;
/** A focus of this few items among dots is drawn as large marks. */
const MAX_ENLARGED = 200;

export class Cloud {
  readonly axes: Axes;
  readonly xs: Float32Array;
  readonly ys: Float32Array;
  readonly radius: number;
  private dots?: Dots;

  constructor(
    private readonly surface: Surface,
    private readonly problem: Problem,
  ) {
    const { weights, values } = problem;
    const n = values.length;
    const margin = n > MAX_PATHS ? 0.03 : 0.12;
    const { x, y } = (this.axes = new Axes(surface, padded(extent(weights), margin, margin), padded(extent(values), margin, margin)));
    this.xs = new Float32Array(n);
    this.ys = new Float32Array(n);
    for (let item = 0; item < n; item++) {
      this.xs[item] = x.pixel(weights[item]);
      this.ys[item] = y.pixel(values[item]);
    }
    this.radius = n <= 20 ? 7 : n <= 100 ? 4.5 : 2.8;
  }

  /** Draws the full items and those that are out. With a focus, all others fade. */
  draw(amounts: Float64Array, focus?: number[]): void {
    const { pen } = this.surface;
    pen.globalAlpha = focus ? 0.25 : 1;
    this.drawMarks(amounts);
    pen.globalAlpha = 1;
    if (!focus) return;
    if (this.xs.length > MAX_PATHS && focus.length <= MAX_ENLARGED) this.enlarge(focus, amounts);
    else this.drawMarks(amounts, focus);
  }

  private drawMarks(amounts: Float64Array, only?: number[]): void {
    const { surface, xs, ys, radius } = this;
    if (xs.length > MAX_PATHS) {
      this.dots ??= new Dots(surface, xs, ys);
      this.dots.draw(amounts, only);
      return;
    }
    const { card, out, full } = surface.colours;
    const items = only ?? [...xs.keys()];
    for (const item of items) if (amounts[item] <= 0) surface.disc(xs[item], ys[item], radius - 0.5, card, out);
    for (const item of items) if (amounts[item] > 0) surface.disc(xs[item], ys[item], radius, full, full);
  }

  /** Makes a few items stand out among the dots. */
  enlarge(items: number[], amounts: Float64Array): void {
    const { card, ink, full } = this.surface.colours;
    for (const item of items) this.surface.disc(this.xs[item], this.ys[item], 4.5, amounts[item] > 0 ? full : card, ink);
  }

  drawFractional(amounts: Float64Array, moved: number[]): void {
    const inPart = (item: number): boolean => amounts[item] > 0 && amounts[item] < upperBound(this.problem, item);
    const fractional: number[] = [];
    for (let item = 0; item < amounts.length && fractional.length <= MAX_RINGS; item++) if (inPart(item)) fractional.push(item);
    const { pen, colours } = this.surface;
    const radius = Math.max(this.radius + 1, 6);
    for (const item of fractional.length > MAX_RINGS ? moved.filter(inPart) : fractional) {
      const [x, y] = [this.xs[item], this.ys[item]];
      this.surface.disc(x, y, radius, colours.card, colours.fractional);
      pen.beginPath();
      pen.moveTo(x, y);
      pen.arc(x, y, radius, -Math.PI / 2, (2 * (amounts[item] / upperBound(this.problem, item)) - 0.5) * Math.PI);
      pen.fillStyle = colours.fractional;
      pen.fill();
    }
  }

  nearest(x: number, y: number): number | undefined {
    let best: number | undefined;
    let least = POINTING_REACH ** 2;
    for (let item = 0; item < this.xs.length; item++) {
      const squared = (this.xs[item] - x) ** 2 + (this.ys[item] - y) ** 2;
      if (squared < least) [best, least] = [item, squared];
    }
    return best;
  }
}

/** A layer of one dot an item, drawn in one pass over them. */
class Dots {
  private readonly layer: OffscreenCanvas;
  private readonly image: ImageData;
  private readonly pixels: Uint32Array;
  private readonly places: Uint32Array;
  private readonly lone: number;
  private readonly crowded: number;
  private readonly full: number;

  constructor(
    private readonly surface: Surface,
    xs: Float32Array,
    ys: Float32Array,
  ) {
    // A dot is one pixel of this layer, and a sparse cloud needs larger dots.
    const scale = xs.length > 30_000 ? surface.density : 0.75;
    const [width, height] = [Math.ceil(surface.width * scale), Math.ceil(surface.height * scale)];
    this.layer = new OffscreenCanvas(width, height);
    this.image = new ImageData(width, height);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.places = new Uint32Array(xs.length);
    for (let item = 0; item < xs.length; item++) this.places[item] = Math.floor(ys[item] * scale) * width + Math.floor(xs[item] * scale);
    this.lone = pixelOf(surface.colours.out, 130);
    this.crowded = pixelOf(surface.colours.out, 190);
    this.full = pixelOf(surface.colours.full, 255);
  }

  draw(amounts: Float64Array, only?: number[]): void {
    const { pixels, places, surface, lone, crowded, full } = this;
    const { width } = this.image;
    pixels.fill(0);
    for (let i = 0; i < (only ?? places).length; i++) {
      const item = only ? only[i] : i;
      const at = places[item];
      if (amounts[item] > 0) pixels[at] = pixels[at + 1] = pixels[at + width] = pixels[at + width + 1] = full;
      else if (pixels[at] === 0) pixels[at] = lone;
      else if (pixels[at] === lone) pixels[at] = crowded;
    }
    this.layer.getContext("2d")?.putImageData(this.image, 0, 0);
    surface.pen.imageSmoothingEnabled = false;
    surface.pen.drawImage(this.layer, 0, 0, surface.width, surface.height);
  }
}

/** A colour written #rrggbb, as one word of ImageData. */
function pixelOf(colour: string, alpha: number): number {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...channels, alpha).buffer)[0];
}
