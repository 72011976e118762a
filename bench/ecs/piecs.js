// Typed arrays, a loop for each archetype, and prefabricated archetypes with `transformEntity`, which
// its reference gives as faster than adding and removing components.
import { buildQuery, createArchetypeSystem, World } from "piecs/dist/index.mjs";
import { listLoops } from "./loops.js";
import { ownCode } from "./own-code.js";
import { createColumns, createSteps, mapValues, termsOf, writeColumns } from "./program.js";

// Backward, because each call takes the entity out of the array.
const transformer = (world, archetype) => (ids, count) => {
  for (let i = count - 1; i >= 0; i--) world.transformEntity(ids[i], archetype);
  return count;
};

const destroyer = (world) => (ids, count) => {
  for (let i = count - 1; i >= 0; i--) world.deleteEntity(ids[i]);
  return count;
};

const spawner =
  (world, archetype, { x, y }, { x: vx, y: vy }, count) =>
  () => {
    for (let i = 0; i < count; i++) {
      const e = world.createEntity(archetype);
      x[e] = y[e] = 0;
      vx[e] = 1;
      vy[e] = 2;
    }
  };

// From the last archetype, as its `update` does, so that an entity that gains a tag is met once.
const overArchetypes = (archetypes, loop) => () => {
  let total = 0;
  for (let i = archetypes.length - 1; i >= 0; i--) {
    const { entities } = archetypes[i];
    if (entities.length > 0) total += loop(entities, entities.length) ?? 0;
  }
  return total;
};

export function createEcs({ capacity, components, groups }) {
  const world = new World();
  const byName = mapValues(components, (fields) => createColumns(fields, capacity));
  // In 0.4.0, a query whose highest component is number 32 or 64 loses that component.
  const ids = mapValues(components, () => {
    const id = world.createComponentId();
    return id > 0 && id % 32 === 0 ? world.createComponentId() : id;
  });
  const idsOf = (names) => names.map((name) => ids[name]).sort((a, b) => a - b);
  const archetypeOf = (names) => world.prefabricate(idsOf(names));

  function createLoop(kind, names) {
    if (kind === "add") return ownCode(transformer, world, archetypeOf(names));
    if (kind === "remove") return ownCode(transformer, world, archetypeOf(names.slice(0, 1)));
    if (kind === "destroy") return ownCode(destroyer, world);
    return ownCode(listLoops[kind], ...names.map((name) => byName[name]));
  }

  const steps = createSteps(groups, ({ kind, names, count }) => {
    if (kind === "spawn") {
      return ownCode(spawner, world, archetypeOf(names), byName[names[0]], byName[names[1]], count);
    }
    const query = buildQuery((builder) => builder.every(...idsOf(termsOf(kind, names))));
    const system = ownCode(overArchetypes, query.archetypes, createLoop(kind, names));
    // Registering keeps the query up to date. `update` is not used, as it cannot run one group.
    world.registerSystem(createArchetypeSystem(system, query));
    return system;
  });
  world.initialize();

  return {
    steps,
    spawn(parts) {
      const entity = world.createEntity(archetypeOf(Object.keys(parts)));
      for (const name in parts) writeColumns(byName[name], entity, parts[name]);
      return entity;
    },
    destroy: (entity) => world.deleteEntity(entity),
    get: (entity, name, field) => byName[name][field][entity],
  };
}
