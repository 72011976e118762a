import * as hookwork from "../../dist/index.js";
import { ownCode } from "./own-code.js";

const KEYED = ["SortedList", "RedBlackTree", "AvlTree", "SplayTree", "ScapegoatTree", "HashSet"];
const MEMBERS = 24;
const ROUNDS = 60;

/** One container of every kind, on the `x` and `y` of `Body`. */
function createContainers(world, Body, suffix, where) {
  const create = (kind, options) =>
    new hookwork[kind](world, kind + suffix, { ...options, ...where });
  return [
    create("List"),
    create("ForwardList"),
    ...KEYED.map((kind) => create(kind, { key: Body.x })),
    create("Heap", { priority: Body.y }),
    create("Treap", { priority: Body.y }),
    create("SpatialHash", { position: [Body.x, Body.y], cellSize: 4 }),
    create("SpatialHash3D", { position: [Body.x, Body.y, Body.y], cellSize: 4 }),
  ];
}

/**
 * Gives each of `components` a container of every kind, a relation, a graph and an observer, and
 * puts entities through them until the code that they share with the rest of the world is warm.
 * The last round's entities stay.
 */
export function exerciseContainers(world, components) {
  const rounds = components.map((Body, n) => {
    // The first set fills itself, and the others are named in a prefab.
    const containers = createContainers(world, Body, n, n === 0 ? { where: [Body] } : {});
    const prefab = world.prefab(Body, ...(n === 0 ? [] : containers));
    const relation = new hookwork.Relation(world, `Relation${n}`);
    const graph = new hookwork.Graph(world, `Graph${n}`, { capacity: MEMBERS });
    const bodies = world.query(Body);
    const visits = new Int32Array(1);
    const visitors = containers.map(() => ownCode((visits) => () => void visits[0]++, visits));
    world.onAdd(bodies, visitors[0]);
    world.onRemove(Body, visitors[1]);

    return () => {
      bodies.each(world.destroy);
      const owner = world.spawn(prefab);
      for (let i = 1; i < MEMBERS; i++) {
        const e = world.spawn(prefab);
        world.remove(e, Body);
        world.add(e, Body, { x: 20 * world.random(), y: 20 * world.random() });
        for (const container of containers) container.insert(e);
        world.set(e, Body, { y: 20 * world.random() });
        relation.link(e, owner);
        graph.link(owner, e);
      }
      containers.forEach((container, i) => {
        container.sync?.();
        container.eachPair?.(4, visitors[i]);
        container.each(visitors[i]);
      });
      relation.each(owner, visitors[0]);
    };
  });
  for (let i = 0; i < ROUNDS; i++) for (const round of rounds) round();
}
