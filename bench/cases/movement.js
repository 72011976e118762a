import { createContenders, PEERS } from "../ecs/contenders.js";
import { describeMovement } from "../ecs/movement.js";

export const title = "Movement over 1,000,000 entities after random churn";
export const unit = "entity";
export const size = 1_000_000;
export const smokeSize = 2000;
export const repeats = 15;
export const target = [
  { against: "bitECS", faster: 5 },
  { against: "plain loop", within: 1.2 },
];

export const contenders = createContenders(describeMovement(1), [
  ["hookwork, runs", "hookwork"],
  ["hookwork, collect", "hookwork", { collect: true }],
  "plain loop",
  ...PEERS,
]);
