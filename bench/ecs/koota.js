// Schema traits, `createQuery` and `useStores` with a callback made once: its README's advice for
// speed. `updateEach` would copy every trait in and out.
import { createQuery, createWorld, trait } from "koota";
import { ownCode } from "./own-code.js";
import { createSteps, mapValues, termsOf } from "./program.js";

/** Each makes a callback for `useStores`, which leaves what it has to return in `result[0]`. */
const loops = {
  double: () => (stores, entities) => {
    const { value } = stores[0];
    for (let i = 0; i < entities.length; i++) {
      const e = entities[i].id();
      value[e] = (value[e] << 1) | (value[e] >>> 31);
    }
  },
  swap: () => (stores, entities) => {
    const a = stores[0].value;
    const b = stores[1].value;
    for (let i = 0; i < entities.length; i++) {
      const e = entities[i].id();
      const held = a[e];
      a[e] = b[e];
      b[e] = held;
    }
  },
  move: () => (stores, entities) => {
    const { x, y } = stores[0];
    const { x: vx, y: vy } = stores[1];
    for (let i = 0; i < entities.length; i++) {
      const e = entities[i].id();
      x[e] += vx[e] * (1 / 64);
      y[e] += vy[e] * (1 / 64);
    }
  },
  read: (result) => (stores, entities) => {
    const { y } = stores[0];
    let sum = 0;
    for (let i = 0; i < entities.length; i++) sum += y[entities[i].id()];
    result[0] = sum;
  },
  add: (result, Tag) => (stores, entities) => {
    for (let i = 0; i < entities.length; i++) entities[i].add(Tag);
    result[0] = entities.length;
  },
  remove: (result, Tag) => (stores, entities) => {
    for (let i = 0; i < entities.length; i++) entities[i].remove(Tag);
    result[0] = entities.length;
  },
  destroy: (result) => (stores, entities) => {
    for (let i = 0; i < entities.length; i++) entities[i].destroy();
    result[0] = entities.length;
  },
};

const spawner = (world, Position, velocity, count) => () => {
  for (let i = 0; i < count; i++) world.spawn(Position, velocity);
};

const overQuery = (world, query, loop, result) => () => {
  world.query(query).useStores(loop);
  return result[0];
};

export function createEcs({ components, groups }) {
  const world = createWorld();
  const byName = mapValues(components, (fields) =>
    Object.keys(fields).length > 0 ? trait(mapValues(fields, () => 0)) : trait(),
  );

  const steps = createSteps(groups, ({ kind, names, count }) => {
    const [first, second] = names.map((name) => byName[name]);
    if (kind === "spawn") return ownCode(spawner, world, first, second({ x: 1, y: 2 }), count);
    const query = createQuery(...termsOf(kind, names).map((name) => byName[name]));
    const result = [0];
    return ownCode(overQuery, world, query, ownCode(loops[kind], result, second), result);
  });

  return {
    steps,
    spawn: (parts) =>
      world.spawn(...Object.entries(parts).map(([name, values]) => byName[name](values))),
    destroy: (entity) => entity.destroy(),
    get: (entity, name, field) => entity.get(byName[name])[field],
  };
}
