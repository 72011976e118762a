import { syncTest } from "hookwork";
import { expect, test } from "vitest";
import { createBot } from "../../../demos/duel/simulation/bot.js";
import { createGame } from "../../../demos/duel/simulation/game.js";
import { DASH, headingOf, IDLE, steer } from "../../../demos/duel/simulation/input.js";
import { createRandom } from "../../../demos/duel/simulation/random.js";
import { confirmedWinner } from "../../../demos/duel/simulation/referee.js";

function withBots(seed) {
  const scene = createGame(seed);
  const bots = [0, 1].map((player) => createBot(scene, player, createRandom(seed + player)));
  const press = () => scene.Pads.inputs.set(bots.map((bot) => bot()));
  return { scene, press };
}

test.each([1, 2, 3])("two bots play to a winner, with seed %i", (seed) => {
  const { scene, press } = withBots(seed);
  while (scene.Match.phase !== "over" && scene.world.tick < 20_000) {
    press();
    scene.world.step(1 / 60);
  }
  const winner = confirmedWinner(scene, scene.world.tick);
  expect(scene.Match.scores[winner]).toBe(3);
  expect(scene.Match.scores[1 - winner]).toBeLessThan(3);
  scene.world.check();
});

test("every system does the same again after a rewind, through a fight and into the next round", () => {
  const { scene, press } = withBots(1);
  scene.Match.phase = "fight";
  scene.rocks.each((rock) => (scene.Rock.hull[rock] = 1));
  scene.Ship.hull[scene.ships[0]] = 1;
  const phases = new Set();
  function beforeStep() {
    press();
    scene.Pads.inputs[0] = IDLE;
    phases.add(scene.Match.phase);
  }
  syncTest(scene.world, { steps: 260, dt: 1 / 60, beforeStep });
  expect([...phases]).toEqual(["fight", "knockout", "ready"]);
});

test.each([
  { input: IDLE, hull: 4, does: "hurts a ship that stands still" },
  { input: DASH, hull: 5, does: "is turned back by a dash" },
])("a bolt $does", ({ input, hull }) => {
  const { world, Body, Bolt, Life, Ship, Match, Pads, grid, ships } = createGame(1);
  Match.phase = "fight";
  Pads.inputs[0] = input;
  const bolt = world.handle(
    world.spawn(
      [Body, { x: 100, y: 180, vx: -200, radius: 3 }],
      [Bolt, { owner: 1 }],
      [Life, { lastTick: 100 }],
      grid,
    ),
  );
  for (let i = 0; i < 12; i++) world.step(1 / 60);
  expect(Ship.hull[ships[0]]).toBe(hull);
  expect(Body.vx[world.resolve(bolt)] > 0).toBe(input === DASH);
});

test("a stick is rounded to the nearest of 16 directions", () => {
  expect(steer(0.1, 0)).toBe(IDLE);
  expect(headingOf(steer(1, -0.1))).toBe(0);
  expect(headingOf(steer(-1, 0) | DASH)).toBeCloseTo(Math.PI);
  expect(headingOf(steer(1, -1))).toBeCloseTo(1.75 * Math.PI);
});
