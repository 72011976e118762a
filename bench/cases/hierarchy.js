import { f64, not, Relation, World } from "../../dist/index.js";

export const title = "Hierarchy: build a forest, propagate, re-parent, query children, destroy";
export const unit = "entity";
// Small, since the time that bitECS takes to destroy a forest grows with the square of its size.
export const size = 1000;
export const smokeSize = 400;
export const repeats = 12;
export const target = { against: ["bitECS", "koota"], faster: 1 };

/** A root, 3 children, 9 grandchildren and 27 leaves. */
const TREE = 40;
const FRAMES = 10;

/**
 * The same work for each library. Each frame moves a leaf of each tree to the next tree, propagates
 * positions parents first, and counts the children of one root.
 */
function workload(size, { spawn, reparent, propagate, countChildren, globalOf, destroy, left }) {
  const nodes = new Array(size).fill(0);
  let sum = 0;
  const run = () => {
    for (let i = 0; i < size; i++) {
      const rank = i % TREE;
      const parent = rank === 0 ? undefined : nodes[i - rank + Math.floor((rank - 1) / 3)];
      nodes[i] = spawn(i % 7, parent);
    }
    for (let frame = 0; frame < FRAMES; frame++) {
      for (let root = 0; root < size; root += TREE) {
        reparent(nodes[root + TREE - 1 - frame], nodes[(root + TREE) % size]);
      }
      propagate();
      sum += countChildren(nodes[frame * TREE]);
    }
    for (let i = 0; i < size; i++) sum += globalOf(nodes[i]);
    for (let root = 0; root < size; root += TREE) destroy(nodes[root]);
    sum += left();
  };
  return { run, answer: () => sum };
}

export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const Place = world.component("Place", { local: f64, global: f64 });
    const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
    const node = world.prefab(Place);
    const roots = world.query(Place, not(childOf));
    const { local, global } = Place;
    return workload(size, {
      spawn(x, parent) {
        const e = world.spawn(node);
        local[e] = x;
        if (parent !== undefined) childOf.link(e, parent);
        return e;
      },
      reparent: (e, parent) => childOf.link(e, parent),
      propagate() {
        for (let i = 0, n = roots.collect(); i < n; i++) global[roots.ids[i]] = local[roots.ids[i]];
        const { ids, targets } = childOf;
        for (let i = 0, n = childOf.collect(); i < n; i++) {
          const e = ids[i];
          global[e] = global[targets[e]] + local[e];
        }
      },
      countChildren: (parent) => world.query(Place, childOf.to(parent)).size,
      globalOf: (e) => global[e],
      destroy: world.destroy,
      left: () => world.query(Place).size,
    });
  },

  // Its Hierarchy term gives the order. A column of parents saves it getRelationTargets.
  async bitECS(size) {
    const bit = await import("bitecs");
    const world = bit.createWorld();
    const [local, global, parents] = [0, 0, 0].map(() => new Float64Array(size + 1));
    const Place = { local, global };
    const ChildOf = bit.createRelation(bit.withAutoRemoveSubject, bit.makeExclusive);
    const inOrder = [Place, bit.Hierarchy(ChildOf)];
    const reparent = (e, parent) => bit.addComponent(world, e, ChildOf((parents[e] = parent)));
    return workload(size, {
      spawn(x, parent) {
        const e = bit.addEntity(world);
        bit.addComponent(world, e, Place);
        local[e] = x;
        parents[e] = 0;
        if (parent !== undefined) reparent(e, parent);
        return e;
      },
      reparent,
      propagate() {
        const ids = bit.query(world, inOrder);
        for (let i = 0; i < ids.length; i++)
          global[ids[i]] = global[parents[ids[i]]] + local[ids[i]];
      },
      countChildren: (parent) => bit.query(world, [Place, ChildOf(parent)]).length,
      globalOf: (e) => global[e],
      destroy: (e) => bit.removeEntity(world, e),
      left: () => bit.query(world, [Place]).length,
    });
  },

  // It has no parents-first order, so this descends through the lists that `ordered` caches.
  async koota(size) {
    const koota = await import("koota");
    const world = koota.createWorld();
    const Place = koota.trait({ local: 0, global: 0 });
    const Root = koota.trait();
    const ChildOf = koota.relation({ exclusive: true, autoDestroy: "orphan" });
    const Children = koota.ordered(ChildOf);
    world.spawn(Place, Children).destroy();
    const { local, global } = koota.getStore(world, Place);
    const lists = koota.getStore(world, Children);
    const descend = (e, above) => {
      const id = e.id();
      const children = lists[id];
      global[id] = above + local[id];
      for (let i = 0; i < children.length; i++) descend(children[i], global[id]);
    };
    return workload(size, {
      spawn(x, parent) {
        const e = world.spawn(Place, Children, parent === undefined ? Root : ChildOf(parent));
        local[e.id()] = x;
        return e;
      },
      reparent: (e, parent) => e.add(ChildOf(parent)),
      propagate() {
        for (const root of world.query(Root)) descend(root, 0);
      },
      countChildren: (parent) => lists[parent.id()].length,
      globalOf: (e) => global[e.id()],
      destroy: (e) => e.destroy(),
      left: () => world.query(Place).length,
    });
  },
};
