import { f32, List, not, SpatialHash, Treap, u32 } from "hookwork";
import { expect, test } from "vitest";
import { checkedWorld } from "../support/worlds.js";

test("a spark moves through the grid, and leaves all three containers when it expires", () => {
  const world = checkedWorld();
  const Position = world.component("Position", { x: f32, y: f32 });
  const Velocity = world.component("Velocity", { x: f32, y: f32 });
  const Life = world.component("Life", { lastTick: u32 });
  const Frozen = world.component("Frozen");
  const active = new List(world, "active");
  const grid = new SpatialHash(world, "grid", { position: [Position.x, Position.y], cellSize: 8 });
  const expiry = new Treap(world, "expiry", { priority: Life.lastTick });
  const moving = world.query(Position, Velocity, active, not(Frozen));
  world.system("move", (dt) => {
    moving.each((e) => (Position.x[e] += Velocity.x[e] * dt));
    grid.sync();
  });
  world.system("expire", () => expiry.drain(world.tick, world.destroy));

  const spark = world.spawn(
    Position,
    [Velocity, { x: 20 }],
    [Life, { lastTick: 3 }],
    active,
    grid,
    expiry,
  );
  world.step(0.5);
  world.step(0.5);
  expect(grid.nearest(20, 0, 1, { within: 0 })).toEqual([spark]);
  world.step(0.5);
  expect([world.size, active.size, grid.size, expiry.size]).toEqual([0, 0, 0, 0]);
});
