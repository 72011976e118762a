import { checksum, save, syncTest, World } from "hookwork";
import { expect, test } from "vitest";
import { History } from "../../demos/particles/simulation/history.js";
import { createSimulation, type Simulation } from "../../demos/particles/simulation/index.js";
import { openSimulation } from "../../demos/particles/simulation/saves.js";
import { blast, Grip, moveHand } from "../../demos/particles/simulation/tools.js";
import { expectError } from "../support/errors.js";
import { runPinned } from "./pinned-run.js";
import { PINNED } from "./pinned.js";

function run(simulation: Simulation, steps: number) {
  for (let i = 0; i < steps; i++) simulation.step();
  return checksum(simulation.world);
}

test("600 steps reach the pinned checksum", () => {
  expect(runPinned()).toBe(PINNED.checksum);
});

test("every system is deterministic, with the tools in use", () => {
  const simulation = createSimulation({ count: 300, seed: 2 });
  const beforeStep = (tick: number) => {
    moveHand(simulation, tick / 2, 10, tick < 30 ? Grip.stir : Grip.pour);
    if (tick === 10) blast(simulation, 20, 2);
  };
  syncTest(simulation.world, { steps: 60, dt: 1 / 60, beforeStep });
  expect(simulation.world.tick).toBe(60);
});

test("history leads back through the very states that the world has had, and on from there", () => {
  const simulation = createSimulation({ count: 500, seed: 3 });
  const { world } = simulation;
  const history = new History(world);
  const checksums = [checksum(world)];
  for (let i = 0; i < 90; i++) {
    history.record();
    checksums.push(run(simulation, 1));
  }
  while (history.back()) expect(checksum(world)).toBe(checksums[world.tick]);
  expect([world.tick, run(simulation, 90)]).toEqual([0, checksums[90]]);
});

test("a save opens with its own count and shape, and goes on as the original does", () => {
  const original = createSimulation({ count: 700, seed: 4, aspect: 0.6 });
  run(original, 100);
  const opened = openSimulation(save(original.world), 1000);
  expect(opened.arena).toEqual(original.arena);
  expect(run(opened, 200)).toBe(run(original, 200));
});

test("a file that is not a save of the demo is refused", () => {
  expectError(() => openSimulation(new Uint8Array(99), 1000), "NOT_A_SAVE");
  expect(() => openSimulation(save(new World()), 1000)).toThrow("not one of this demo");
});
