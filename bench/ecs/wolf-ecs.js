// Manual loops over a query's archetypes and no deferring: its README gives both as the faster way.
import { ECS, types } from "wolf-ecs";
import { listLoops } from "./loops.js";
import { ownCode } from "./own-code.js";
import { createSteps, mapValues, termsOf, writeColumns } from "./program.js";

// Backward, because each call takes the entity out of the array.
const changes = {
  add: (ecs, Tag) => (ids, count) => {
    for (let i = count - 1; i >= 0; i--) ecs.addComponent(ids[i], Tag);
    return count;
  },
  remove: (ecs, Tag) => (ids, count) => {
    for (let i = count - 1; i >= 0; i--) ecs.removeComponent(ids[i], Tag);
    return count;
  },
  destroy: (ecs) => (ids, count) => {
    for (let i = count - 1; i >= 0; i--) ecs.destroyEntity(ids[i]);
    return count;
  },
};

const spawner = (ecs, Position, Velocity, count) => () => {
  for (let i = 0; i < count; i++) {
    const e = ecs.createEntity();
    ecs.addComponent(e, Position);
    ecs.addComponent(e, Velocity);
    Position.x[e] = Position.y[e] = 0;
    Velocity.x[e] = 1;
    Velocity.y[e] = 2;
  }
};

// From the last archetype, so that an entity that gains a tag is met once.
const overArchetypes = (archetypes, loop) => () => {
  let total = 0;
  for (let i = archetypes.length - 1; i >= 0; i--) {
    const entities = archetypes[i].e;
    if (entities.length > 0) total += loop(entities, entities.length) ?? 0;
  }
  return total;
};

export function createEcs({ capacity, components, groups }) {
  const ecs = new ECS(capacity);
  const byName = mapValues(components, (fields) =>
    ecs.defineComponent(mapValues(fields, (type) => types[type])),
  );

  return {
    steps: createSteps(groups, ({ kind, names, count }) => {
      const [first, second] = names.map((name) => byName[name]);
      if (kind === "spawn") return ownCode(spawner, ecs, first, second, count);
      const query = ecs.createQuery(...termsOf(kind, names).map((name) => byName[name]));
      const loop =
        kind in changes
          ? ownCode(changes[kind], ecs, second)
          : ownCode(listLoops[kind], first, second);
      return ownCode(overArchetypes, query.a, loop);
    }),
    spawn(parts) {
      const entity = ecs.createEntity();
      for (const name in parts) {
        ecs.addComponent(entity, byName[name]);
        writeColumns(byName[name], entity, parts[name]);
      }
      return entity;
    },
    destroy: (entity) => ecs.destroyEntity(entity),
    get: (entity, name, field) => byName[name][field][entity],
  };
}
