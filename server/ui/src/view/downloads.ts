// Saving the answer, the trace and the problem. Each is offered only while it matches what is typed.
import { toJsonString } from "@bufbuild/protobuf";
import type { App } from "../model/app";
import { answerCsv, traceCsv } from "../model/csv";
import { withBudget } from "../model/problem";
import { ProblemSchema, Status, type Problem } from "../schema";
import { byId, el } from "./dom";

/** How long a download may take to start. */
const URL_LIFETIME_MS = 60_000;

export function downloads(app: App): () => void {
  const [answer, trace, problem] = ["save-answer", "save-trace", "save-problem"].map((id) => byId<HTMLButtonElement>(id));
  answer.onclick = () => {
    const { problem, choice, review } = app.run;
    if (choice) save("answer.csv", "text/csv", answerCsv(problem, choice, review));
  };
  trace.onclick = () => save(app.run.tracer.end ? "trace.csv" : "trace-partial.csv", "text/csv", traceCsv(app.run.problem, app.run.walk));
  problem.onclick = () => save("problem.json", "application/json", `${toJsonString(ProblemSchema, toSave(app), { prettySpaces: 2 })}\n`);

  return () => {
    const { run, stale } = app;
    answer.disabled = stale || !run.answered || run.choice?.status === Status.INFEASIBLE;
    trace.disabled = stale || run.tracer.running || run.walk.steps.length === 0;
    problem.disabled = stale;
  };
}

/** The problem that was solved, with its rules as constraints and bounds. */
function toSave({ run }: App): Problem {
  return run.posedBudget === undefined ? { ...run.problem, budget: undefined } : withBudget(run.problem, run.posedBudget);
}

function save(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MS);
}
