// Solves and traces the paper's example on a running server's HTTP port.
// Apart from process.argv, the same code runs in a browser.
//
//     npm start [http://127.0.0.1:8080]

import { create } from "@bufbuild/protobuf";
import { createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import { Cause, type PivotEvent, ProblemSchema, SolverService, Status } from "knapwalk/v1/solver_pb";

const baseUrl = process.argv[2] ?? "http://127.0.0.1:8080";
const service = createClient(SolverService, createConnectTransport({ baseUrl, useBinaryFormat: true }));

const problem = create(ProblemSchema, {
  values: [2, 8, 7, 10, 5, 11],
  weights: [2, 3, 5, 5, 6, 7],
  budget: 9.5,
  count: 1.6,
});

async function solve(): Promise<void> {
  const { solution } = await service.solve({ problem, includeAmounts: true }, { timeoutMs: 60_000 });
  if (solution === undefined || solution.status === Status.INFEASIBLE) {
    throw new Error(`infeasible: ${Cause[solution?.cause ?? Cause.UNSPECIFIED]}`);
  }
  console.log(`objective ${solution.objective.toFixed(2)}, budget price ${solution.budgetPrice.toFixed(2)}`);
  for (const [item, amount] of solution.amounts.entries()) {
    if (amount > 0) console.log(`take ${amount.toFixed(2)} of item ${item}`);
  }
}

async function trace(): Promise<void> {
  const call = new AbortController();
  const full = new Set<number>();
  try {
    for await (const { pivots } of service.trace({ problem, deltasOnly: true }, { signal: call.signal })) {
      for (const e of pivots) {
        applyMove(full, e);
        const items = [...full].sort((i, j) => i - j).join(" ");
        console.log(`step ${e.step}: weight ${e.budgetUsed.toFixed(2)}, value ${e.objective.toFixed(2)}, full [${items}]`);
      }
    }
  } finally {
    call.abort(); // leaving the loop early does not end the stream; this does
  }
}

/** Keeps the full items up to date; only step 0 lists them. */
function applyMove(full: Set<number>, e: PivotEvent): void {
  for (const item of e.full) full.add(item);
  if (e.fromItem !== undefined) full.delete(e.fromItem);
  if (e.toItem !== undefined) full.add(e.toItem);
  for (const { item } of e.fractional) full.delete(item);
}

await solve();
await trace();
