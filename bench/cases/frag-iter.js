import { createContenders, PEERS } from "../ecs/contenders.js";
import { SCALAR } from "../ecs/program.js";

const KINDS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const PER_KIND = 100;
const ENTITIES = KINDS.length * PER_KIND;

export const title =
  "frag_iter: 2,600 entities of 26 kinds, doubling the component they share and one other";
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
  components: Object.fromEntries([...KINDS, "Data"].map((name) => [name, SCALAR])),
  systems: [
    ["double", "Data"],
    ["double", "Z"],
  ],
  populate: ({ edit, spawn }) =>
    edit(() => {
      for (const kind of KINDS) for (let i = 0; i < PER_KIND; i++) spawn([kind, "Data"]);
    }),
  steps: Math.ceil(size / ENTITIES),
});

export const contenders = createContenders(describe, ["hookwork", "plain loop", ...PEERS]);
