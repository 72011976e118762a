import { f32, Graph, World } from "../../dist/index.js";

export const title = "Many to many: link with data, walk from both ends, unlink half, destroy";
export const unit = "edge";
export const size = 4000;
export const smokeSize = 800;
export const repeats = 40;
export const target = { against: ["bitECS", "koota"], faster: 1 };

const DEGREE = 8;

/** The index of the target of the `k`th edge from the entity at `i`. No pair comes twice. */
const targetIndex = (i, k, count) => (7 * i + 13 * k * k + k + 1) % count;

/** One run, the same for all. `total` adds up the amounts that the walks have read. */
function workload(size, { spawn, link, sumFrom, sumTo, unlink, destroy }) {
  const count = size / DEGREE;
  const people = new Array(count).fill(0);
  let total = 0;
  const run = () => {
    for (let i = 0; i < count; i++) people[i] = spawn();
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < DEGREE; k++) link(people[i], people[targetIndex(i, k, count)], k + 1);
    }
    for (let i = 0; i < count; i++) total += i * sumFrom(people[i]) + (i + 1) * sumTo(people[i]);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < DEGREE; k += 2) unlink(people[i], people[targetIndex(i, k, count)]);
    }
    for (let i = 0; i < count; i++) destroy(people[i]);
  };
  return { run, answer: () => total };
}

export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size / DEGREE });
    const owes = new Graph(world, "owes", { fields: { amount: f32 }, capacity: size });
    const { amount } = owes.data;
    return workload(size, {
      spawn: () => world.spawn(),
      link: (a, b, value) => void (amount[owes.link(a, b)] = value),
      sumFrom(e) {
        let sum = 0;
        for (let edge = owes.firstFrom(e); edge; edge = owes.nextFrom(edge)) sum += amount[edge];
        return sum;
      },
      sumTo(e) {
        let sum = 0;
        for (let edge = owes.firstTo(e); edge; edge = owes.nextTo(edge)) sum += amount[edge];
        return sum;
      },
      unlink: (a, b) => owes.unlink(a, b),
      destroy: world.destroy,
    });
  },

  // It has a store for each target, indexed by source.
  async bitECS(size) {
    const bit = await import("bitecs");
    const world = bit.createWorld();
    const store = () => ({ amount: new Float32Array(size / DEGREE + 1) });
    const Owes = bit.createRelation({ store });
    return workload(size, {
      spawn: () => bit.addEntity(world),
      link(a, b, value) {
        const pair = Owes(b);
        bit.addComponent(world, a, pair);
        pair.amount[a] = value;
      },
      sumFrom(e) {
        let sum = 0;
        for (const b of bit.getRelationTargets(world, e, Owes)) sum += Owes(b).amount[e];
        return sum;
      },
      sumTo(e) {
        const pair = Owes(e);
        let sum = 0;
        for (const a of bit.query(world, [pair])) sum += pair.amount[a];
        return sum;
      },
      unlink: (a, b) => bit.removeComponent(world, a, Owes(b)),
      destroy: (e) => bit.removeEntity(world, e),
    });
  },

  async koota(size) {
    const koota = await import("koota");
    const world = koota.createWorld();
    const Owes = koota.relation({ store: { amount: 0 } });
    return workload(size, {
      spawn: () => world.spawn(),
      link: (a, b, amount) => a.add(Owes(b, { amount })),
      sumFrom(e) {
        let sum = 0;
        for (const b of e.targetsFor(Owes)) sum += e.get(Owes(b)).amount;
        return sum;
      },
      sumTo(e) {
        const pair = Owes(e);
        let sum = 0;
        for (const a of world.query(pair)) sum += a.get(pair).amount;
        return sum;
      },
      unlink: (a, b) => a.remove(Owes(b)),
      destroy: (e) => e.destroy(),
    });
  },
};
