import { createContenders, PEERS } from "../ecs/contenders.js";
import { describeMovement } from "../ecs/movement.js";

export { repeats, size, smokeSize, unit } from "./movement.js";
export const title = "Movement of a random half of 1,000,000 entities after random churn";
export const target = { against: PEERS, faster: 1 };

// The goal is for `collect`, which is what docs/performance.md advises for scattered matches.
export const contenders = createContenders(describeMovement(0.5), [
  ["hookwork, collect", "hookwork", { collect: true }],
  ["hookwork, runs", "hookwork"],
  ...PEERS,
]);
