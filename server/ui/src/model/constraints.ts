// Keeping a saved problem's constraints true to their items while rows come and go.
import type { Constraint } from "../schema";

/** The new item, the last, counts only where all items count alike. */
export function withItemAdded(c: Constraint): Constraint {
  return c.items.length === 0 && c.coefficients.length > 0 ? { ...c, coefficients: [...c.coefficients, 0] } : c;
}

export function withItemRemoved(c: Constraint, removed: number): Constraint {
  const position = c.items.length === 0 ? removed : c.items.indexOf(removed);
  const items = c.items.filter((item) => item !== removed).map((item) => (item > removed ? item - 1 : item));
  // An empty list would mean all items.
  if (c.items.length > 0 && items.length === 0) return { ...c, items: [0], coefficients: [0] };
  return { ...c, items, coefficients: c.coefficients.filter((_, i) => i !== position) };
}
