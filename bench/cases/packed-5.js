import { createContenders, PEERS } from "../ecs/contenders.js";
import { SCALAR } from "../ecs/program.js";

const NAMES = [..."ABCDE"];
const ENTITIES = 1000;

export const title = "packed_5: 1,000 entities with five components, each doubled by its own query";
export const unit = "entity";
export const size = 201 * ENTITIES;
export const smokeSize = 3 * ENTITIES;
export const repeats = 30;
export const target = [
  { against: PEERS, faster: 1 },
  { against: "plain loop", within: 1.15 },
];

const describe = (size) => ({
  capacity: ENTITIES,
  components: Object.fromEntries(NAMES.map((name) => [name, SCALAR])),
  systems: NAMES.map((name) => ["double", name]),
  populate: ({ edit, spawn }) =>
    edit(() => {
      for (let i = 0; i < ENTITIES; i++) spawn(NAMES);
    }),
  steps: Math.ceil(size / ENTITIES),
});

export const contenders = createContenders(describe, ["hookwork", "plain loop", ...PEERS]);
