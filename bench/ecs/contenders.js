// Turns a program (see program.js) into the contenders of a case.
import { background } from "./background.js";
import { createPopulation } from "./population.js";
import { parseSystem } from "./program.js";

const LIBRARIES = {
  hookwork: () => import("./hookwork.js"),
  "plain loop": () => import("./plain-loop.js"),
  bitECS: () => import("./bitecs.js"),
  koota: () => import("./koota.js"),
  miniplex: () => import("./miniplex.js"),
  becsy: () => import("./becsy.js"),
  piecs: () => import("./piecs.js"),
  "wolf-ecs": () => import("./wolf-ecs.js"),
};

export const PEERS = ["bitECS", "koota", "miniplex", "becsy", "piecs", "wolf-ecs"];

function repeat({ isAsync }, step, tally, count) {
  if (isAsync) {
    return async () => {
      for (let i = 0; i < count; i++) await step(tally);
    };
  }
  return () => {
    for (let i = 0; i < count; i++) step(tally);
  };
}

async function setUp(library, options, program, warmingSteps = 0) {
  const isRealistic = warmingSteps > 0;
  const parts = isRealistic ? [background, program] : [program];
  const components = Object.assign({}, ...parts.map((part) => part.components));
  const capacity = parts.reduce((sum, part) => sum + part.capacity, 0);
  const groups = parts.map((part) => part.systems.map(parseSystem));
  const { createEcs } = await LIBRARIES[library]();
  const ecs = await createEcs({ capacity, components, groups }, options);
  const tallies = groups.map((group) => new Float64Array(group.length));
  const population = createPopulation(ecs, components);

  if (isRealistic) {
    background.populate(population);
    ecs.start?.();
    await repeat(ecs, ecs.steps[0], tallies[0], warmingSteps)();
    ecs.retire?.(0);
    ecs.exerciseContainers?.(background.bodies);
  }
  program.populate?.(population);
  ecs.start?.();

  // Swapping and doubling go round in cycles, so the state after one step is in the answer too.
  const [step, tally] = [ecs.steps.at(-1), tallies.at(-1)];
  await step(tally);
  const first = population.digest();
  return {
    run: repeat(ecs, step, tally, program.steps),
    answer: () => [first, population.digest(), ...tally].join(),
  };
}

/**
 * `describe(size)` returns `{ capacity, components, systems, populate(population), steps }`, where
 * `steps` is how often a run calls the systems. `entrants` are names of libraries, or
 * `[name of the contender, library, options]`.
 */
export function createContenders(describe, entrants) {
  return Object.fromEntries(
    entrants.map((entrant) => {
      const [name, library = name, options = {}] = [entrant].flat();
      const contender = (size) => setUp(library, options, describe(size));
      // A smoke run has no repeats, and needs nothing warm.
      contender.realistic = (size, repeats) =>
        setUp(library, options, describe(size), repeats > 0 ? background.warmingSteps : 1);
      return [name, contender];
    }),
  );
}

/** The title and the contenders of a case, when it shares its world with background.js. */
export function inRealisticProgram({ title, contenders }) {
  return {
    title: `${title}, in a realistic program`,
    contenders: Object.fromEntries(
      Object.entries(contenders).map(([name, contender]) => [name, contender.realistic]),
    ),
  };
}
