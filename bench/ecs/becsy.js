// Its `perf` build, which has no checks, and sparse storage, which needs no look-up of an index.
// Only its own scheduler can run a system, and that is asynchronous.
import { System, Type, World } from "@lastolivegames/becsy/lib/perf.js";
import { ownCode } from "./own-code.js";
import { mapValues, termsOf } from "./program.js";

const TYPES = { i32: Type.int32, f32: Type.float32 };

const loops = {
  double: (A) => (entities) => {
    for (let i = 0; i < entities.length; i++) {
      const a = entities[i].write(A);
      const { value } = a;
      a.value = (value << 1) | (value >>> 31);
    }
  },
  swap: (A, B) => (entities) => {
    for (let i = 0; i < entities.length; i++) {
      const a = entities[i].write(A);
      const b = entities[i].write(B);
      const held = a.value;
      a.value = b.value;
      b.value = held;
    }
  },
  move: (Position, Velocity) => (entities) => {
    for (let i = 0; i < entities.length; i++) {
      const position = entities[i].write(Position);
      const velocity = entities[i].read(Velocity);
      position.x += velocity.x * (1 / 64);
      position.y += velocity.y * (1 / 64);
    }
  },
  read: (A) => (entities) => {
    let sum = 0;
    for (let i = 0; i < entities.length; i++) sum += entities[i].read(A).y;
    return sum;
  },
  add: (A, Tag) => (entities) => {
    for (let i = 0; i < entities.length; i++) entities[i].add(Tag);
    return entities.length;
  },
  remove: (A, Tag) => (entities) => {
    for (let i = 0; i < entities.length; i++) entities[i].remove(Tag);
    return entities.length;
  },
  spawn: (Position, Velocity, count) => (entities, system) => {
    const velocity = { x: 1, y: 2 };
    for (let i = 0; i < count; i++) system.createEntity(Position, Velocity, velocity);
  },
  destroy: () => (entities) => {
    for (let i = 0; i < entities.length; i++) entities[i].delete();
    return entities.length;
  },
};

/** A class for each system, in the order given. They add what they return to `output.tally`. */
function defineSystems(group, byName, output) {
  const classes = [];
  group.forEach(({ kind, names, count }, index) => {
    const used = names.map((name) => byName[name]);
    const terms = termsOf(kind, used);
    const loop = ownCode(loops[kind], used[0], used[1], count);
    const earlier = [...classes];
    classes.push(
      class extends System {
        order = this.schedule((order) => order.after(...earlier));
        matches = this.query(
          (query) => (kind === "spawn" ? query : query.current.with(...terms)).using(...used).write,
        );
        execute() {
          output.tally[index] += loop(kind === "spawn" ? null : this.matches.current, this) ?? 0;
        }
      },
    );
  });
  return classes;
}

export async function createEcs({ capacity, components, groups }) {
  const byName = mapValues(components, (fields) =>
    ownCode(
      (schema) => Object.assign(class {}, { schema }),
      mapValues(fields, (type) => TYPES[type]),
    ),
  );
  const output = { tally: [] };
  const systemGroups = groups.map((group) => System.group(...defineSystems(group, byName, output)));
  const spawned = groups.flat().reduce((sum, { count = 0 }) => sum + count, 0);
  // What is deleted keeps its room for two more frames, and the set-up counts as a single frame.
  const world = await World.create({
    defs: [Object.values(byName), systemGroups],
    defaultComponentStorage: "sparse",
    maxEntities: capacity + 6 * spawned,
    maxLimboComponents: 4 * capacity + 40 * spawned,
    maxShapeChangesPerFrame: 10 * capacity + 40 * spawned,
  });
  let builder;

  return {
    steps: systemGroups.map((group) => {
      const frame = world.createCustomExecutor(group);
      return async (tally) => {
        output.tally = tally;
        await frame.begin();
        await frame.execute(group);
        await frame.end();
      };
    }),
    spawn: (parts) =>
      builder
        .createEntity(...Object.entries(parts).flatMap(([name, values]) => [byName[name], values]))
        .hold(),
    destroy: (entity) => entity.delete(),
    get: (entity, name, field) => entity.read(byName[name])[field],
    edit(fn) {
      world.build((system) => {
        builder = system;
        fn();
      });
      // Two empty frames free the numbers of what was deleted.
      for (let i = 0; i < 2; i++) world.build(() => {});
    },
    retire: (group) => world.control({ stop: [systemGroups[group]], restart: [] }),
    isAsync: true,
  };
}
