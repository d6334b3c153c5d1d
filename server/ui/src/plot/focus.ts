// Each group has a line of its own, so the items' plot attends to the groups of one move at a time.
import { groupsOfMove } from "../model/problem";
import type { PivotEvent, Problem } from "../schema";

export interface Focus {
  /** The move's group, or the two that it is between. */
  groups: number[];
  items: number[];
}

export class Members {
  private readonly lists: number[][];

  constructor(private readonly problem: Problem) {
    this.lists = problem.groups.map(() => []);
    problem.itemGroups.forEach((group, item) => this.lists[group]?.push(item));
  }

  /** There is none without groups, or without a move. */
  focusOn(event?: PivotEvent): Focus | undefined {
    const groups = event ? groupsOfMove(this.problem, event) : [];
    return groups.length > 0 ? { groups, items: groups.flatMap((group) => this.lists[group]) } : undefined;
  }
}
