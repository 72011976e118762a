// Queries made once and walked with `for...of`, as its README recommends. A component of one number
// is that number, with no object around it.
import { World } from "miniplex";
import { ownCode } from "./own-code.js";
import { createSteps, termsOf } from "./program.js";

// `entity[a]` only ever sees one name in its copy of the code, so it is as fast as `entity.a`.
const systems = {
  double: (query, a) => () => {
    for (const entity of query) entity[a] = (entity[a] << 1) | (entity[a] >>> 31);
  },
  swap: (query, a, b) => () => {
    for (const entity of query) {
      const held = entity[a];
      entity[a] = entity[b];
      entity[b] = held;
    }
  },
  move: (query, a, b) => () => {
    for (const { [a]: position, [b]: velocity } of query) {
      position.x += velocity.x * (1 / 64);
      position.y += velocity.y * (1 / 64);
    }
  },
  read: (query, a) => () => {
    let sum = 0;
    for (const entity of query) sum += entity[a].y;
    return sum;
  },
  add: (query, a, tag, world) => () => {
    for (const entity of query) world.addComponent(entity, tag, true);
    return query.size;
  },
  remove: (query, a, tag, world) => () => {
    const count = query.size;
    for (const entity of query) world.removeComponent(entity, tag);
    return count;
  },
  spawn: (query, a, b, world, count) => () => {
    for (let i = 0; i < count; i++) {
      const entity = {};
      entity[a] = { x: 0, y: 0 };
      entity[b] = { x: 1, y: 2 };
      world.add(entity);
    }
  },
  destroy: (query, a, b, world) => () => {
    const count = query.size;
    for (const entity of query) world.remove(entity);
    return count;
  },
};

export function createEcs({ groups }) {
  const world = new World();
  return {
    steps: createSteps(groups, ({ kind, names, count }) => {
      const query = world.with(...termsOf(kind, names)).connect();
      return ownCode(systems[kind], query, names[0], names[1], world, count);
    }),
    spawn(parts) {
      const entity = {};
      for (const [name, { value, x, y }] of Object.entries(parts)) {
        entity[name] = value ?? (x === undefined ? true : { x, y });
      }
      return world.add(entity);
    },
    destroy: (entity) => world.remove(entity),
    get: (entity, name, field) => (field === "value" ? entity[name] : entity[name][field]),
  };
}
