import { NONE } from "hookwork";
import { expect, test } from "vitest";
import {
  addEmitter,
  clearScene,
  removeEmitter,
} from "../../demos/particles/simulation/emitters.js";
import { createSimulation } from "../../demos/particles/simulation/index.js";
import { blast, Grip, moveHand } from "../../demos/particles/simulation/tools.js";
import { someOf } from "../support/effort.js";
import { positionsOf, restingSimulation, run } from "./survey.js";

const crowds = [
  { count: 300, aspect: 16 / 9, steps: 4000 },
  { count: 3000, aspect: 0.5, steps: 1200 },
];

test.each(someOf(crowds))(
  "$count grains stay about that many, from the start",
  ({ count, aspect, steps }) => {
    const simulation = createSimulation({ count, seed: 1, aspect });
    const sizes = [simulation.grains.size];
    for (let i = 0; i < steps; i++) {
      simulation.step();
      sizes.push(simulation.grains.size);
    }
    expect(sizes[0]).toBe(count);
    expect(Math.min(...sizes)).toBeGreaterThan(0.88 * count);
    expect(Math.max(...sizes)).toBeLessThan(1.12 * count);
  },
);

test.each([1, 2, 7])("a count of %i runs", (count) => {
  const simulation = createSimulation({ count, seed: 0 });
  expect(simulation.grains.size).toBe(count);
  run(simulation, 600);
  expect(simulation.grains.size).toBeLessThanOrEqual(2 * count);
});

test("every grain is in a list, that list's grid, the treap and an emitter's list", () => {
  const simulation = createSimulation({ count: 1000, seed: 1 });
  const { grains, active, sleeping, activeGrid, sleepingGrid, expiry, emittedBy } = simulation;
  run(simulation, 300);
  expect(new Set([...active, ...sleeping])).toEqual(new Set(grains));
  expect(new Set(activeGrid)).toEqual(new Set(active));
  expect(new Set(sleepingGrid)).toEqual(new Set(sleeping));
  expect(new Set(expiry)).toEqual(new Set(grains));
  expect([...grains].every((e) => simulation.emitters.has(emittedBy.targetOf(e)))).toBe(true);
  simulation.world.check();
});

test("a seed decides the whole run", () => {
  const [first, again, other] = [5, 5, 6].map((seed) => {
    const simulation = createSimulation({ count: 500, seed });
    blast(simulation, 20, 3);
    run(simulation, 200);
    return positionsOf(simulation);
  });
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test("a grain expires on its last tick, and leaves a puff that fades", () => {
  const simulation = restingSimulation(300);
  const { world, Position, Life, puffs } = simulation;
  const grain = simulation.sleeping.first();
  const handle = world.handle(grain);
  const place = world.get(grain, Position);
  world.set(grain, Life, { lastTick: world.tick + 3 });
  simulation.expiry.insert(grain);
  run(simulation, 2);
  expect([world.resolve(handle), puffs.size]).toEqual([grain, 0]);
  run(simulation, 1);
  expect([world.resolve(handle), puffs.size]).toEqual([NONE, 1]);
  expect(world.get(puffs.first(), Position)).toEqual(place);
  run(simulation, 60);
  expect(puffs.size).toBe(0);
});

test("removing an emitter disposes of its grains, and of no other", () => {
  const simulation = createSimulation({ count: 1000, seed: 1 });
  const { grains, emitters, emittedBy, puffs } = simulation;
  const emitter = emitters.first();
  const others = [...grains].filter((e) => emittedBy.targetOf(e) !== emitter);
  removeEmitter(simulation, emitter);
  expect([...grains]).toEqual(others);
  expect(others.length).toBeLessThan(900);
  expect(puffs.size).toBeGreaterThan(100);
  simulation.world.check();
});

test("a cleared scene stays empty, until a new emitter fills it again", () => {
  const simulation = createSimulation({ count: 500, seed: 1 });
  clearScene(simulation);
  run(simulation, 60);
  expect([simulation.grains.size, simulation.emitters.size, simulation.puffs.size]).toEqual([
    0, 0, 0,
  ]);
  const emitter = addEmitter(simulation, 20, 15);
  run(simulation, 2400);
  expect(simulation.emittedBy.count(emitter)).toBeGreaterThan(400);
});

test("no amount of pouring, blasting and placing fills the world", () => {
  const simulation = createSimulation({ count: 200, seed: 1 });
  const placed = Array.from({ length: 20 }, (_, i) => addEmitter(simulation, 2 + i, 10));
  expect(simulation.emitters.size).toBe(12);
  expect(placed.at(-1)).toBe(NONE);
  moveHand(simulation, 10, 15, Grip.pour);
  for (let i = 0; i < 600; i++) {
    for (let j = 0; j < 5; j++) blast(simulation, 30, 18);
    simulation.step();
  }
  expect(simulation.emittedBy.count(simulation.hand)).toBeGreaterThan(50);
  expect(simulation.grains.size).toBeLessThanOrEqual(320);
  simulation.world.check();
});
