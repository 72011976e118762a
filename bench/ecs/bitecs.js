// Typed arrays, as its guide advises, and queries registered once: `query()` would hash its terms at
// every call. Entities are built directly, since its prefabs go through a relation and observers.
import * as bit from "bitecs";
import { listLoops } from "./loops.js";
import { ownCode } from "./own-code.js";
import { createColumns, createSteps, mapValues, termsOf, writeColumns } from "./program.js";

// A query keeps what is removed until `commitRemovals`, so these can walk forward.
const changes = {
  add:
    ({ addComponent }, world, Tag) =>
    (ids, count) => {
      for (let i = 0; i < count; i++) addComponent(world, ids[i], Tag);
      return count;
    },
  remove:
    ({ removeComponent }, world, Tag) =>
    (ids, count) => {
      for (let i = 0; i < count; i++) removeComponent(world, ids[i], Tag);
      return count;
    },
  destroy:
    ({ removeEntity }, world) =>
    (ids, count) => {
      for (let i = 0; i < count; i++) removeEntity(world, ids[i]);
      return count;
    },
};

const spawner =
  ({ addEntity, addComponent }, world, Position, Velocity, count) =>
  () => {
    for (let i = 0; i < count; i++) {
      const e = addEntity(world);
      addComponent(world, e, Position);
      addComponent(world, e, Velocity);
      Position.x[e] = Position.y[e] = 0;
      Velocity.x[e] = 1;
      Velocity.y[e] = 2;
    }
  };

const overQuery =
  ({ commitRemovals }, world, query, loop) =>
  () => {
    commitRemovals(world);
    return loop(query.dense, query.dense.length);
  };

export function createEcs({ capacity, components, groups }) {
  const world = bit.createWorld();
  const byName = mapValues(components, (fields) => createColumns(fields, capacity + 1));
  bit.registerComponents(world, Object.values(byName));
  const queries = {};

  return {
    steps: createSteps(groups, ({ kind, names, count }) => {
      const [first, second] = names.map((name) => byName[name]);
      if (kind === "spawn") return ownCode(spawner, bit, world, first, second, count);
      const terms = termsOf(kind, names);
      const query = (queries[terms.toSorted()] ??= bit.registerQuery(
        world,
        terms.map((name) => byName[name]),
      ));
      const loop =
        kind in changes
          ? ownCode(changes[kind], bit, world, second)
          : ownCode(listLoops[kind], first, second);
      return ownCode(overQuery, bit, world, query, loop);
    }),
    spawn(parts) {
      const entity = bit.addEntity(world);
      for (const name in parts) {
        bit.addComponent(world, entity, byName[name]);
        writeColumns(byName[name], entity, parts[name]);
      }
      return entity;
    },
    destroy: (entity) => bit.removeEntity(world, entity),
    get: (entity, name, field) => byName[name][field][entity],
    edit(fn) {
      fn();
      bit.commitRemovals(world);
    },
  };
}
