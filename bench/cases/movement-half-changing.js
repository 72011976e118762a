import { createContenders, PEERS } from "../ecs/contenders.js";
import { describeMovement } from "../ecs/movement.js";

export { repeats, size, smokeSize, unit } from "./movement.js";
export const title =
  "Movement of a random half of 1,000,000 entities, one of them new in each step";
export const target = { against: PEERS, faster: 1 };

/** More steps than any library has time for. */
const ROOM = 10_000;

// One change makes Hookwork list its matches again, which is what its lazy queries cost.
function describe(size) {
  const program = describeMovement(0.5)(size);
  const systems = [["spawn", "Position", "Velocity", 1], ...program.systems];
  return { ...program, capacity: size + ROOM, systems };
}

export const contenders = createContenders(describe, [
  ["hookwork, collect", "hookwork", { collect: true }],
  ...PEERS,
]);
