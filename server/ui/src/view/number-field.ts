// A text input that holds a number, or else blocks solving until it does.
import type { App } from "../model/app";
import type { Place } from "../model/draft";

export interface NumberSpec<T extends number | undefined> {
  parse: (text: string) => T | string;
  store: (value: T) => void;
}

/** A type="number" input is no use here: browsers drop or reinterpret the commas typed into one. */
export function bindNumber<T extends number | undefined>(app: App, input: HTMLInputElement, place: Place, { parse, store }: NumberSpec<T>): void {
  input.oninput = () => {
    const parsed = parse(input.value);
    const accepted = app.draft.accept(place, input.value, parsed);
    input.ariaInvalid = String(!accepted);
    if (accepted) store(parsed);
    else app.edited();
  };
}

/** Shows a number in full, or the bad text that stands in its place. */
export function showNumber(app: App, input: HTMLInputElement, place: Place, value: number | undefined): void {
  const bad = app.draft.badCell(place);
  input.value = bad?.text ?? String(value ?? "");
  input.ariaInvalid = String(bad !== undefined);
}

/** Lets a field be left blank. */
export function optional(parse: (text: string) => number | string): (text: string) => number | undefined | string {
  return (text) => (text.trim() === "" ? undefined : parse(text));
}
