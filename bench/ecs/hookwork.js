// The default, checked mode. Loops are callbacks of `runs`, or go over `collect()` and `ids`: the
// two forms that docs/performance.md teaches.
import * as hookwork from "../../dist/index.js";
import { exerciseContainers } from "./hookwork-containers.js";
import { listLoops, rangeLoops } from "./loops.js";
import { ownCode } from "./own-code.js";
import { createSteps, mapValues, termsOf } from "./program.js";

const oneAtATime = {
  add: (world, query, Tag) => () => {
    const count = query.collect();
    const { ids } = query;
    for (let i = 0; i < count; i++) world.add(ids[i], Tag);
    return count;
  },
  remove: (world, query, Tag) => () => {
    const count = query.collect();
    const { ids } = query;
    for (let i = 0; i < count; i++) world.remove(ids[i], Tag);
    return count;
  },
  spawn: (world, prefab, count) => () => {
    for (let i = 0; i < count; i++) world.spawn(prefab);
  },
  destroy: (world, query) => () => {
    const count = query.collect();
    const { ids } = query;
    for (let i = 0; i < count; i++) world.destroy(ids[i]);
    return count;
  },
};

const inBulk = {
  ...oneAtATime,
  spawn: (world, prefab, count) => () => world.spawnMany(count, prefab),
  destroy: (world, query) => () => {
    const count = query.size;
    query.destroyAll();
    return count;
  },
};

const withRuns = (query, loop) => () => query.runs(loop);
const withCollect = (query, loop) => () => loop(query.ids, query.collect());

export function createEcs({ capacity, components, groups }, { collect, bulk }) {
  const world = new hookwork.World({ capacity });
  const byName = mapValues(components, (fields, name) =>
    world.component(
      name,
      mapValues(fields, (type) => hookwork[type]),
    ),
  );
  const changes = bulk ? inBulk : oneAtATime;

  const steps = createSteps(groups, ({ kind, names, count }) => {
    const [first, second] = names.map((name) => byName[name]);
    if (kind === "spawn") {
      return ownCode(changes.spawn, world, world.prefab(first, [second, { x: 1, y: 2 }]), count);
    }
    const query = world.query(...termsOf(kind, names).map((name) => byName[name]));
    if (kind in changes) return ownCode(changes[kind], world, query, second);
    return collect || kind === "read"
      ? ownCode(withCollect, query, ownCode(listLoops[kind], first, second))
      : ownCode(withRuns, query, ownCode(rangeLoops[kind], first, second));
  });

  // Systems run inside `world.step`, as a game's do.
  let turn, turnTally;
  world.system("program", () => turn(turnTally));
  const inStep = (step) => (tally) => {
    turn = step;
    turnTally = tally;
    world.step(1 / 60);
  };

  return {
    steps: steps.map(inStep),
    spawn: (parts) =>
      world.spawn(...Object.entries(parts).map(([name, values]) => [byName[name], values])),
    destroy: world.destroy,
    get: (entity, name, field) => byName[name][field][entity],
    /** No peer has containers, so only Hookwork carries these in the realistic program. */
    exerciseContainers: (names) =>
      exerciseContainers(
        world,
        names.map((name) => byName[name]),
      ),
  };
}
