// Rules in the command line's words. TableService turns them into a Problem, and puts an answer back into them.
import { toJsonString, type MessageInitShape } from "@bufbuild/protobuf";
import { tables } from "../api";
import { ProblemSchema, type Group, type Problem, type ReadTableRequestSchema, type Solution, type TableFault, type TableReview } from "../schema";
import type { Draft } from "./draft";
import { amountsIn, chosenItems, hasCount, NO_GROUP, setCount } from "./problem";

export type TableRequest = Omit<MessageInitShape<typeof ReadTableRequestSchema>, "$typeName">;

/** Each kind has the name of its list in a ReadTableRequest. */
export interface Line {
  kind: "rules" | "locks" | "exclusions";
  text: string;
}

/** The problem with its rules worked in. */
export interface Posed {
  problem: Problem;
  /** For each of its items, the draft's. Excluded rows of a file are missing. */
  origins: number[];
  /** With a group separator, the groups that quotas can name. */
  slots: Group[];
  notes: string[];
}

export interface Mistake {
  fault: TableFault;
  /** The line at fault, if it is one that was typed. */
  line?: Line;
}

/** One version of a draft's rules, which later edits leave alone. */
export class Rules {
  /** Whether there are any. If not, the draft is the problem. */
  readonly stated: boolean;
  private readonly problem: Problem;
  private readonly lists: Record<Line["kind"], Line[]> = { rules: [], locks: [], exclusions: [] };
  private readonly rows: number[];
  private readonly request: TableRequest;

  constructor(draft: Draft) {
    const { file, separator, marks } = draft;
    this.problem = draft.snapshot();
    this.rows = file?.rows ?? this.problem.values.map((_, item) => item + 1);
    const clicked = [...marks].map(([item, kind]) => ({ kind, text: `row:${this.rows[item]}` }));
    for (const line of [...draft.lines, ...clicked]) if (line.text.trim() !== "") this.lists[line.kind].push(line);
    const texts = (kind: Line["kind"]): string[] => this.lists[kind].map(({ text }) => text);
    this.stated = separator !== "" || Object.values(this.lists).some((list) => list.length > 0);
    this.request = {
      ...file?.request,
      quotas: separator ? quotasOf(draft.slots) : file ? quotasOf(this.problem.groups) : [],
      rules: texts("rules"),
      locks: texts("locks"),
      exclusions: [...texts("exclusions"), ...(file?.request.exclusions ?? [])],
      groupSeparator: separator,
    };
  }

  /** The problem without the rules. */
  get bare(): Posed {
    return { problem: this.problem, origins: [...this.rows.keys()], slots: [], notes: [] };
  }

  async pose(signal: AbortSignal): Promise<Posed | Mistake> {
    const { problem, fault, itemRows, slots, notes } = await tables.readTable({ ...this.withContent(), includeRows: true }, { signal });
    if (fault) return { fault, line: (this.lists as Record<string, Line[] | undefined>)[fault.field]?.[fault.index ?? -1] };
    if (!problem) throw new Error("the reply holds no problem");
    const { budget, minimize, wholeItems } = this.problem;
    setCount(problem, this.problem);
    const itemAt = new Map(this.rows.map((row, item) => [row, item]));
    return { problem: { ...problem, budget, minimize, wholeItems }, origins: itemRows.map((row) => itemAt.get(row) ?? -1), slots, notes };
  }

  /** The review lists the slots of the chosen items in ascending order. */
  async review(problem: Problem, solution: Solution, signal: AbortSignal): Promise<TableReview | undefined> {
    const items = chosenItems(problem, solution).sort((a, b) => a - b);
    const answer = { items, amounts: items.map(amountsIn(problem, solution)), conflict: solution.conflict };
    return (await tables.readTable({ ...this.withContent(), answer }, { signal })).review;
  }

  /** Items that come from no file, or were edited, go as a saved problem. */
  private withContent(): TableRequest {
    const { problem, request } = this;
    const groups = request.groupSeparator ? problem.groups.map((g) => ({ ...g, count: undefined, minCount: undefined, maxCount: undefined })) : problem.groups;
    request.content ??= new TextEncoder().encode(toJsonString(ProblemSchema, { ...problem, groups }));
    return request;
  }
}

function quotasOf(groups: Group[]): string[] {
  const range = (g: Group): string => String(g.count ?? `${g.minCount ?? 0}..${g.maxCount ?? ""}`);
  // Thousands of groups mostly share one quota, which * gives to all that have a name.
  const named = groups.filter(({ name }) => name !== NO_GROUP);
  const usual = named.length > 0 && named.every(hasCount) ? range(named[named.length >> 1]) : undefined;
  const others = groups.filter((g) => hasCount(g) && (range(g) !== usual || g.name === NO_GROUP)).map((g) => `${g.name}=${range(g)}`);
  return usual === undefined ? others : [...others, `*=${usual}`];
}
