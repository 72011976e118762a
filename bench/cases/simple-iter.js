import { createContenders, PEERS } from "../ecs/contenders.js";
import { SCALAR } from "../ecs/program.js";

const KINDS = ["AB", "ABC", "ABCD", "ABCE"];
const PER_KIND = 1000;
const ENTITIES = KINDS.length * PER_KIND;

export const title =
  "simple_iter: 4,000 entities of four kinds, and three systems that swap values";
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
  components: Object.fromEntries([..."ABCDE"].map((name) => [name, SCALAR])),
  systems: ["AB", "CD", "CE"].map((names) => ["swap", ...names]),
  populate: ({ edit, spawn }) =>
    edit(() => {
      for (const kind of KINDS) for (let i = 0; i < PER_KIND; i++) spawn([...kind]);
    }),
  steps: Math.ceil(size / ENTITIES),
});

export const contenders = createContenders(describe, ["hookwork", "plain loop", ...PEERS]);
