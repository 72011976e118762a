// No library, and the limit for one: typed arrays, and loops whose bounds are worked out once.
import { rangeLoops } from "./loops.js";
import { ownCode } from "./own-code.js";
import { createColumns, createSteps, mapValues, writeColumns } from "./program.js";

const overRanges = (bounds, loop) => () => {
  for (let i = 0; i < bounds.length; i += 2) loop(bounds[i], bounds[i + 1]);
};

export function createEcs({ capacity, components, groups }) {
  const byName = mapValues(components, (fields) => createColumns(fields, capacity));
  const entities = [];
  const free = [];
  const queries = [];

  /** The start and the end of each stretch of matches. A case's own systems have just one. */
  function findBounds({ names, bounds }) {
    const matches = (e) => names.every((name) => entities[e]?.[name]);
    bounds.length = 0;
    for (let e = 0; e <= entities.length; e++) if (matches(e) !== matches(e - 1)) bounds.push(e);
  }

  // It has no entities to change, so it leaves out those systems of the realistic program.
  const loops = groups.map((group) => group.filter(({ kind }) => kind in rangeLoops));
  return {
    steps: createSteps(loops, ({ kind, names }) => {
      const bounds = [];
      queries.push({ names, bounds });
      const loop = ownCode(rangeLoops[kind], ...names.map((name) => byName[name]));
      return ownCode(overRanges, bounds, loop);
    }),
    spawn(parts) {
      const entity = free.pop() ?? entities.length;
      entities[entity] = parts;
      for (const name in parts) writeColumns(byName[name], entity, parts[name]);
      return entity;
    },
    destroy(entity) {
      entities[entity] = undefined;
      free.push(entity);
    },
    get: (entity, name, field) => byName[name][field][entity],
    start: () => queries.forEach(findBounds),
  };
}
