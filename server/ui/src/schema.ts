// The generated client, under one short path.
export * from "../../../gen/ts/knapwalk/v1/solver_pb.js";
export * from "../../../gen/ts/knapwalk/v1/table_pb.js";
