import { checksum } from "hookwork";
import { describe, expect, test } from "vitest";
import { Duel } from "../../../demos/duel/simulation/duel.js";
import { createGame, plantDesync } from "../../../demos/duel/simulation/game.js";
import { IDLE, REMATCH, steer } from "../../../demos/duel/simulation/input.js";
import { Link } from "../../../demos/duel/simulation/link.js";
import { INPUT_DELAY, WINDOW } from "../../../demos/duel/simulation/peer.js";
import { createRandom } from "../../../demos/duel/simulation/random.js";
import { someOf } from "../../support/effort.js";

function run(duel, frames) {
  for (let i = 0; i < frames; i++) duel.step();
}

const ticksOf = (duel) => duel.sides.map((side) => side.scene.world.tick);

/** Notes each side's inputs as they are read, before any link has had them. */
function record(duel) {
  return duel.sides.map((side) => {
    const inputs = Array(INPUT_DELAY).fill(IDLE);
    const read = side.readInput;
    side.readInput = () => inputs[inputs.push(read()) - 1];
    return inputs;
  });
}

describe("two peers", () => {
  const links = [
    { seed: 4, delay: 400, loss: 0.3 },
    { seed: 2, delay: 100, loss: 0.1 },
    { seed: 1, delay: 0, loss: 0.5 },
    { seed: 3, delay: 200, loss: 0 },
    { seed: 5, delay: 400, loss: 0.9 },
  ];

  test.each(someOf(links))(
    "confirm what a game with no link does, at $delay ms and a loss of $loss",
    (link) => {
      const duel = new Duel(link.seed, link);
      const inputs = record(duel);
      const plain = createGame(link.seed);
      while (Math.min(...ticksOf(duel)) < 300) duel.step();
      for (let tick = 1; tick <= 300 - WINDOW; tick++) {
        plain.Pads.inputs.set([inputs[0][tick - 1], inputs[1][tick - 1]]);
        plain.world.step(1 / 60);
        const expected = checksum(plain.world);
        for (const { peer } of duel.sides) expect(peer.rollback.checksumAt(tick)).toBe(expected);
      }
      for (const { peer, scene } of duel.sides) {
        expect(peer.rollback.stats.rewinds).toBeGreaterThan(0);
        expect(peer.audit.tick).toBeGreaterThan(200);
        expect(peer.audit.isDesynced).toBe(false);
        scene.world.check();
      }
    },
  );

  test("wait while the link is cut, and go on when it is mended", () => {
    const conditions = { delay: 50, loss: 0 };
    const duel = new Duel(1, conditions);
    run(duel, 100);
    conditions.loss = 1;
    run(duel, 2000);
    expect(Math.max(...ticksOf(duel))).toBeLessThanOrEqual(100 + INPUT_DELAY + WINDOW);
    expect(duel.sides[0].peer.packet().inputs.length).toBeLessThan(2 * (WINDOW + INPUT_DELAY));
    conditions.loss = 0;
    run(duel, 100);
    for (const { peer } of duel.sides) {
      expect(peer.audit.tick).toBeGreaterThan(180);
      expect(peer.audit.isDesynced).toBe(false);
    }
  });

  test("stay agreed while the sliders jump about", () => {
    const random = createRandom(7);
    const conditions = { delay: 0, loss: 0 };
    const duel = new Duel(7, conditions);
    for (let i = 0; i < 40; i++) {
      Object.assign(conditions, { delay: random() < 0.5 ? 0 : 400, loss: random() });
      run(duel, 12);
    }
    for (const { peer } of duel.sides) {
      expect(peer.audit.tick).toBeGreaterThan(200);
      expect(peer.audit.isDesynced).toBe(false);
    }
  });

  test("draw level after one has had a head start", () => {
    const duel = new Duel(1, { delay: 50, loss: 0 });
    for (let i = 0; i < 10; i++) duel.sides[0].step(duel.links[1], duel.links[0], 0);
    expect(ticksOf(duel)).toEqual([10, 0]);
    run(duel, 200);
    const [first, second] = ticksOf(duel);
    expect(Math.abs(first - second)).toBeLessThanOrEqual(1);
  });

  test("both notice a planted desync, and keep the first tick that differed", () => {
    const duel = new Duel(1, { delay: 100, loss: 0.2 });
    run(duel, 120);
    expect(duel.sides.map(({ peer }) => peer.audit.isDesynced)).toEqual([false, false]);
    plantDesync(duel.sides[1].scene);
    run(duel, 100);
    for (const { peer } of duel.sides) {
      expect(peer.audit.isDesynced).toBe(true);
      expect(peer.audit.tick).toBeLessThan(140);
    }
  });
});

describe("a result", () => {
  /** The first player is one hit from losing, and a bolt is on its way. */
  function matchPoint() {
    const duel = new Duel(1, { delay: 350, loss: 0 });
    for (const side of duel.sides) {
      const { world, Body, Bolt, Ship, Match, grid, ships } = side.scene;
      side.readInput = () => IDLE;
      Match.phase = "fight";
      Match.scores[1] = 2;
      world.set(ships[0], Ship, { hull: 1 });
      world.spawn([Body, { x: 116, y: 180, vx: -200, radius: 3 }], [Bolt, { owner: 1 }], grid);
    }
    return duel;
  }

  test("is not declared for a final blow that was only a wrong guess", () => {
    const duel = matchPoint();
    duel.sides[0].readInput = () => steer(0, 1);
    const phases = new Set();
    for (let i = 0; i < 40; i++) {
      duel.step();
      phases.add(duel.sides[1].scene.Match.phase);
      expect(duel.sides.map((side) => side.winner)).toEqual([undefined, undefined]);
    }
    expect(phases).toContain("over");
    expect(duel.sides[1].scene.Match.phase).toBe("fight");
  });

  test("is declared on both sides once confirmed, and one player's rematch restarts both", () => {
    const duel = matchPoint();
    run(duel, 150);
    expect(duel.sides.map((side) => side.winner)).toEqual([1, 1]);
    duel.sides[0].readInput = () => REMATCH;
    run(duel, 60);
    for (const { winner, scene, peer } of duel.sides) {
      expect([winner, scene.Match.phase, ...scene.Match.scores]).toEqual([
        undefined,
        "ready",
        0,
        0,
      ]);
      expect(peer.audit.isDesynced).toBe(false);
    }
  });
});

test("a link delays, reorders and loses packets as it is told to", () => {
  const link = new Link({ delay: 200, loss: 0.25 }, createRandom(1));
  const arrived = [];
  for (let now = 0; now < 2300; now++) {
    if (now < 2000) link.send(now, now);
    for (let sent; (sent = link.receive(now)) !== undefined;) {
      expect(Math.abs(now - sent - 200)).toBeLessThanOrEqual(50);
      arrived.push(sent);
    }
  }
  expect(arrived.length).toBe(2000 - link.lost);
  expect(link.lost / 2000).toBeCloseTo(0.25, 1);
  expect(arrived).not.toEqual(arrived.toSorted((a, b) => a - b));
});
