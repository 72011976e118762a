import { describe, expect, test } from "vitest";
import { createSimulation, type Simulation } from "../../demos/particles/simulation/index.js";
import { blast, Grip, moveHand } from "../../demos/particles/simulation/tools.js";
import { IS_THOROUGH, scaled, someOf } from "../support/effort.js";
import {
  closedSimulation,
  positionsOf,
  restingSimulation,
  run,
  runToRest,
  survey,
} from "./survey.js";

function expectAtRest(simulation: Simulation): void {
  expect(simulation.sleeping.size).toBe(simulation.grains.size);
  const { overlap, hanging, outside } = survey(simulation);
  expect(overlap).toBeLessThan(0.2);
  expect({ hanging, outside }).toEqual({ hanging: 0, outside: 0 });
  const before = positionsOf(simulation);
  run(simulation, 30);
  expect(positionsOf(simulation)).toEqual(before);
}

// The largest counts take minutes, so they run on request: PILE_COUNTS=200000 npm test -- piles
const usual = IS_THOROUGH ? [200, 2000, 10_000] : [200, 2000];
const counts = process.env.PILE_COUNTS?.split(",").map(Number) ?? usual;

describe.each(counts)("%i grains", { timeout: 900_000 }, (count) => {
  test("come to rest, none faster on the way than a fall through the arena allows", () => {
    const simulation = closedSimulation(count);
    const fastest = runToRest(simulation, 2000);
    expect(fastest).toBeLessThan(1.3 * simulation.arena.fallSpeed);
    expectAtRest(simulation);
  });

  test("come to rest again after the dunes are blown up", () => {
    const simulation = closedSimulation(count, 2);
    const { width, height } = simulation.arena;
    for (let i = 1; i <= 5; i++) blast(simulation, (i * width) / 6, height / 10);
    expect(simulation.active.size).toBeGreaterThan(count / 2);
    runToRest(simulation, 4000);
    expectAtRest(simulation);
    simulation.world.check();
  });
});

test.each(someOf([0.4, 1, 4]))(
  "a pile poured into a corner and stirred rests, at aspect %d",
  (aspect) => {
    const simulation = closedSimulation(2000, 3, aspect);
    moveHand(simulation, 0, 0, Grip.pour);
    run(simulation, 150);
    moveHand(simulation, simulation.arena.width, 5, Grip.stir);
    run(simulation, 60);
    moveHand(simulation, 0, 0, Grip.open);
    simulation.expiry.clear();
    runToRest(simulation, 3000);
    expectAtRest(simulation);
  },
);

test.each(someOf([50, 200, 500, 1000]))(
  "%i grains rest after a blast, whatever the seed",
  (count) => {
    for (let seed = 1; seed <= scaled(12); seed++) {
      const simulation = closedSimulation(count, seed, 0.5);
      const { width, height } = simulation.arena;
      for (let i = 1; i <= 3; i++) blast(simulation, (i * width) / 4, height / 20);
      runToRest(simulation, 2000);
      expectAtRest(simulation);
    }
  },
);

test("grains that start on one spot spread into a pile, and do not explode", () => {
  const simulation = closedSimulation(500);
  const { Position, Velocity, arena, world } = simulation;
  simulation.grains.each((grain) => {
    simulation.active.pushBack(grain);
    world.set(grain, Position, { x: arena.width / 2, y: 1 });
    world.set(grain, Velocity, { x: 0, y: 0 });
  });
  expect(runToRest(simulation, 3000)).toBeLessThan(1.3 * arena.fallSpeed);
  expectAtRest(simulation);
});

// The demo allows no more than 200,000.
const dunes = IS_THOROUGH ? 200_000 : 20_000;

test(`the dunes of ${dunes} grains start sound, and most of them stay asleep`, () => {
  const simulation = createSimulation({ count: dunes, seed: 1 });
  expect(survey(simulation)).toMatchObject({ hanging: 0, outside: 0 });
  run(simulation, 20);
  expect(simulation.sleeping.size / simulation.grains.size).toBeGreaterThan(0.6);
  expect(survey(simulation).overlap).toBeLessThan(0.2);
});

test("a pile falls when the grains under it are destroyed", () => {
  const simulation = restingSimulation(3000);
  const { world, arena, Position, grains } = simulation;
  simulation.sleepingGrid.eachInBox(0, 0, arena.width, 4, world.destroy);
  const meanHeight = () => [...grains].reduce((sum, e) => sum + Position.y[e], 0) / grains.size;
  const before = meanHeight();
  runToRest(simulation, 2000);
  expect(before - meanHeight()).toBeGreaterThan(3);
  expectAtRest(simulation);
});

test("a pile closes up as grains die all through it", () => {
  const simulation = restingSimulation(3000);
  simulation.sleeping.removeAndDisposeIf((grain) => grain % 3 === 0, simulation.world.destroy);
  runToRest(simulation, 2000);
  expectAtRest(simulation);
});
