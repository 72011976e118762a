import { expect, test, vi } from "vitest";
import { blast, Grip, moveHand } from "../../demos/particles/simulation/tools.js";
import { restingSimulation, run } from "./survey.js";

test("a step of a sleeping scene searches nothing, and looks for pairs among no grains", () => {
  const simulation = restingSimulation(1000);
  const { sleepingGrid, sleeping, activeGrid } = simulation;
  const spies = [
    vi.spyOn(sleeping, "each"),
    ...(["eachInBox", "eachInRadius", "eachPair", "sync"] as const).map((name) =>
      vi.spyOn(sleepingGrid, name),
    ),
  ];
  run(simulation, 10);
  expect([sleeping.size, activeGrid.size]).toEqual([1000, 0]);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test.each([
  { blow: "hard", speed: 1.2, wakes: true },
  { blow: "gentle", speed: 0.3, wakes: false },
])("a $blow hit on a sleeper wakes it: $wakes", ({ speed, wakes }) => {
  const simulation = restingSimulation(1000);
  const { world, arena, Position, Velocity, active, sleeping } = simulation;
  const [target, missile] = [...sleeping].sort((a, b) => Position.y[b] - Position.y[a]);
  simulation.grains.each((e) => e === target || e === missile || world.destroy(e));
  world.set(target, Position, { x: 10, y: 0.5 });
  active.pushBack(missile);
  world.set(missile, Position, { x: 10, y: 1.6 });
  world.set(missile, Velocity, { x: 0, y: -speed * arena.fallSpeed });
  run(simulation, 2);
  expect(active.has(target)).toBe(wakes);
});

test("a blast throws the grains within its reach upward, and wakes no other", () => {
  const simulation = restingSimulation(2000);
  const { arena, Position, Velocity, grains, active } = simulation;
  const x = arena.width / 2;
  const near = [...grains].filter(
    (e) => Math.hypot(Position.x[e] - x, Position.y[e] - 3) <= 0.13 * arena.size,
  );
  blast(simulation, x, 3);
  expect(near.length).toBeGreaterThan(50);
  expect(new Set(active)).toEqual(new Set(near));
  expect(near.every((e) => Velocity.y[e] > 0)).toBe(true);
});

test("stirring wakes grains and carries them along with the hand", () => {
  const simulation = restingSimulation(2000);
  const { arena, Velocity, active } = simulation;
  for (let i = 0; i < 20; i++) {
    moveHand(simulation, arena.width / 4 + i, 8, Grip.stir);
    simulation.step();
  }
  expect(active.size).toBeGreaterThan(100);
  expect([...active].reduce((sum, e) => sum + Velocity.x[e], 0) / active.size).toBeGreaterThan(0.1);
});
