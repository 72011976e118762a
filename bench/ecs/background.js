// The rest of a realistic program: 50 components and 30 systems that share a world with a case, and
// run before it. Code that a library shares between systems has then seen many callers.
import { createRandom, shuffled } from "../random.js";
import { SCALAR, TAG, VECTOR } from "./program.js";

const named = (prefix, count) => Array.from({ length: count }, (_, i) => prefix + i);
const withFields = (names, fields) => names.map((name) => [name, fields]);

const scalars = named("Scalar", 18);
const vectors = named("Vector", 12);
const flags = named("Flag", 7);
const [hosts, toggles] = [named("Host", 3), named("Toggle", 3)];
const [sparks, speeds] = [named("Spark", 2), named("Speed", 2)];
const bodies = named("Body", 3);

const KINDS = 40;
const ENTITIES = 1000;
const PER_HOST = 30;
const SPARKS = 50;
const CONTAINED = 200;

export const background = {
  /** With room for what the systems spawn, and for the members of Hookwork's containers. */
  capacity: ENTITIES + hosts.length * PER_HOST + sparks.length * SPARKS + CONTAINED,
  components: Object.fromEntries([
    ...withFields([...scalars, ...hosts], SCALAR),
    ...withFields([...vectors, ...sparks, ...speeds, ...bodies], VECTOR),
    ...withFields([...flags, ...toggles], TAG),
  ]),
  systems: [
    ...scalars.slice(0, 8).map((name) => ["double", name]),
    ...[6, 9, 12, 15].map((i) => ["swap", scalars[i], scalars[i + 1]]),
    ...[0, 2, 4, 6, 8, 10].map((i) => ["move", vectors[i], vectors[i + 1]]),
    ...hosts.flatMap((host, i) => ["add", "remove"].map((kind) => [kind, host, toggles[i]])),
    ...sparks.flatMap((spark, i) => [
      ["spawn", spark, speeds[i], SPARKS],
      ["read", speeds[i], spark],
      ["destroy", speeds[i], spark],
    ]),
  ],
  /** The components that Hookwork's containers are keyed by. */
  bodies,
  warmingSteps: 201,

  /** Entities of 40 kinds, each with 8 components, mixed together. */
  populate(population) {
    const random = createRandom(7);
    const kinds = Array.from({ length: KINDS }, () =>
      shuffled([...scalars, ...vectors, ...flags], random).slice(0, 8),
    );
    population.edit(() => {
      for (let i = 0; i < ENTITIES; i++) population.spawn(kinds[Math.floor(KINDS * random())]);
      for (const host of hosts) for (let i = 0; i < PER_HOST; i++) population.spawn([host]);
    });
  },
};
