// Numbers as people type and read them.
const MAX_MAGNITUDE = 1e100;
const DECIMAL = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/**
 * Returns the number typed, or what is wrong with it. Text that could mean two
 * numbers, as 1,500 does, is refused and never guessed at.
 */
export function parseNumber(typed: string): number | string {
  const text = typed.trim().replaceAll("−", "-");
  if (text === "") return "a number is needed";
  const digits = DECIMAL.exec(text)?.[1];
  if (digits === undefined) {
    const advice = /^[-+\d\s.,']+$/.test(text) ? ": use a point for decimals and no separators, as in 1234.5" : "";
    return `“${shorten(text, 24)}” is not a plain number${advice}`;
  }
  const value = Number(text);
  if (Math.abs(value) > MAX_MAGNITUDE) return `${shorten(text, 24)} is beyond the limit of ±1e100`;
  if (value === 0 && /[1-9]/.test(digits)) return `${shorten(text, 24)} is too small to tell from 0`;
  return value;
}

/** Like parseNumber, for counts and bounds. */
export function parseAmount(typed: string): number | string {
  const value = parseNumber(typed);
  return typeof value === "number" && value < 0 ? `${value} is negative` : value;
}

const grouped = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15, useGrouping: "min2" });

/** Rounds to the given significant digits, but never into the whole part. */
export function show(value: number, digits = 7): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  const text =
    size >= 1e15 || size < 1e-6
      ? value.toExponential(digits - 1).replace(/\.?0+e/, "e")
      : grouped.format(Number(value.toPrecision(Math.max(digits, Math.floor(Math.log10(size)) + 1))));
  return text.replace(/^-/, "−");
}

/** "1 item", "25,000 items". */
export function counted(count: number, noun: string): string {
  return `${show(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Removes the rounding dust in a double's last digits. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function shorten(text: string, length: number): string {
  const characters = Array.from(text.slice(0, 2 * length + 2));
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}
