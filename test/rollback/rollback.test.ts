import fc from "fast-check";
import { checksum, i32, List, Loop, resource, restore, Rollback, snapshot } from "hookwork";
import { expect, test } from "vitest";
import { range } from "../support/collections.js";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { forAll, PATIENT } from "../support/property.js";
import { checkedWorld } from "../support/worlds.js";

/** A game in which every input leaves a trace in numbers, orders and the random sequence. */
function game(options = {}) {
  const world = checkedWorld({ capacity: 200 });
  const Shot = world.component("Shot", { power: i32 });
  const shots = new List(world, "shots");
  const Pads = resource(world, "Pads", { one: i32, two: i32 });
  world.system("play", () => {
    for (const power of [Pads.one, Pads.two]) {
      if (power === 1) world.destroy(shots.first());
      else if (power > 1) world.spawn([Shot, { power: power + 9 * world.random() }], shots);
    }
  });
  const applied: string[] = [];
  const apply = ([one, two]: readonly number[]) => Object.assign(Pads, { one, two });
  const rollback = new Rollback(world, {
    ...{ players: 2, dt: 1 / 60, window: 4, initialInput: 0, ...options },
    apply: (inputs) => (
      applied.push(`${inputs.join("")}${rollback.isReplaying ? "r" : ""}`),
      apply(inputs)
    ),
  });
  const play = (...inputs: number[]) => {
    for (const input of inputs) {
      rollback.input(0, world.tick + 1, input);
      rollback.step();
    }
  };
  return { world, rollback, apply, play, taken: () => applied.splice(0).join(" ") };
}

test("a missing input is guessed, and a wrong guess is replayed from its tick", () => {
  const { world, rollback, play, taken } = game();
  rollback.input(1, 1, 7);
  play(1, 2, 3, 4);
  expect([taken(), rollback.confirmedTick]).toEqual(["17 27 37 47", 1]);
  rollback.input(1, 2, 7);
  rollback.input(1, 3, 8);
  expect([rollback.confirmedTick, rollback.receivedTick(1)]).toEqual([2, 3]);
  play(5);
  expect([taken(), world.tick, rollback.confirmedTick]).toEqual(["38r 48r 58", 5, 3]);
  expect(rollback.stats).toEqual({ rewinds: 1, replayedSteps: 2, stalls: 0 });
});

test("a right guess needs no rewind, and predict makes the guesses", () => {
  const { rollback, play, taken } = game({ predict: (previous, player) => previous + player });
  play(0, 0);
  rollback.input(1, 1, 1);
  rollback.catchUp();
  expect([taken(), rollback.stats.rewinds]).toEqual(["01 02", 0]);
});

test("it waits rather than let a guess leave the window", () => {
  const { world, rollback, play } = game();
  play(1, 1, 1, 1);
  expect([rollback.canStep, rollback.step(), world.tick]).toEqual([false, false, 4]);
  rollback.input(1, 1, 5);
  expect([rollback.canStep, rollback.step(), world.tick]).toEqual([true, true, 5]);
});

test("without stalling a guess comes to stand, and an input for it is too old", () => {
  const { rollback, play, taken } = game({ stall: false });
  play(1, 2, 3, 4, 5, 6);
  taken();
  expectError(() => rollback.input(1, 2, 9), "INPUT_TOO_OLD", "player 1", "tick 2", "from 3");
  rollback.input(1, 3, 9);
  rollback.catchUp();
  expect([taken(), rollback.confirmedTick]).toEqual(["39r 49r 59r 69r", 3]);
});

test("an input may be repeated, but not changed", () => {
  const { rollback } = game();
  rollback.input(1, 3, 2);
  rollback.input(1, 3, 2);
  expectError(() => rollback.input(1, 3, 4), "INPUT_CONFLICT", "Player 1", "tick 3");
});

test("inputs that are objects are copied, and need copy and equals", () => {
  const world = checkedWorld();
  const seen: number[] = [];
  const options = { players: 1, dt: 1, initialInput: { x: 0 }, apply: ([{ x }]) => seen.push(x) };
  expectError(() => new Rollback(world, options), "INVALID_ARGUMENT", "copy and equals");
  const rollback = new Rollback(world, {
    ...options,
    copy: (a) => ({ ...a }),
    equals: (a, b) => a.x === b.x,
  });
  const pad = { x: 5 };
  rollback.input(0, 1, pad);
  pad.x = 6;
  rollback.step();
  rollback.step();
  rollback.input(0, 2, { x: 5 });
  rollback.catchUp();
  expect(seen).toEqual([5, 5]);
});

test("a step that throws is rewound, and tried again", () => {
  const [faulty, sound] = [game(), game()];
  let faults = 1;
  faulty.world.system("fault", () => faulty.world.tick === 2 && faults-- > 0 && boom());
  expectBoom(() => faulty.play(2, 3));
  faulty.rollback.step();
  sound.play(2, 3);
  expect(checksum(faulty.world)).toBe(checksum(sound.world));
});

test("it starts afresh after someone else's restore, and refuses someone else's step", () => {
  const { world, rollback, play, taken } = game();
  play(1);
  const saved = snapshot(world);
  play(2, 3);
  restore(world, saved);
  taken();
  expectError(() => rollback.input(1, 1, 5), "INPUT_TOO_OLD");
  play(4);
  expect([taken(), rollback.confirmedTick]).toEqual(["40", 1]);
  world.step(1);
  expectError(() => rollback.step(), "OUT_OF_STEP", "tick 3");
});

test("someone else's step is refused though a rewind is due", () => {
  const { world, rollback, play } = game();
  play(2, 2);
  rollback.input(1, 1, 3);
  world.step(1 / 60);
  expectError(() => rollback.step(), "OUT_OF_STEP", "tick 3", "at 2");
});

test("a Loop of the same rate can drive it", () => {
  const { world, rollback } = game();
  new Loop(rollback, { rate: 60 }).step();
  expectError(() => new Loop(rollback, { rate: 30 }).step(), "INVALID_ARGUMENT", "dt");
  expect(world.tick).toBe(1);
});

test("bad calls are refused", () => {
  const { world, rollback } = game();
  expectError(() => rollback.input(2, 1, 0), "INVALID_ARGUMENT", "0 to 1");
  expectError(() => rollback.input(0, 1e9, 0), "INVALID_ARGUMENT", "1024");
  expectError(() => rollback.checksumAt(1), "INVALID_ARGUMENT", "checksums");
  world.system("meddle", () => rollback.input(0, 9, 0));
  expectError(() => rollback.step(), "REENTRANT_CALL", "rollback.input");
});

test.each([
  { players: 0 },
  { window: 1.5 },
  { dt: NaN },
  { predict: 1 },
  { stall: 0 },
  { size: 1 },
])("the options %o are refused", (options) =>
  expectError(() => game(options), "INVALID_ARGUMENT", Object.keys(options)[0]),
);

const TICKS = 40;
const script = fc.array(fc.record({ input: fc.nat(3), delay: fc.nat(7) }), {
  minLength: TICKS,
  maxLength: TICKS,
});

test(
  "peers whose inputs come late and out of order agree with a game that had them all",
  PATIENT,
  () => {
    forAll(fc.tuple(script, script), 25, (scripts) => {
      const truth = game();
      const expected = range(0, TICKS - 1).map((i) => {
        truth.apply(scripts.map((moves) => moves[i].input));
        truth.world.step(1 / 60);
        return checksum(truth.world);
      });
      const peers = scripts.map(() => game({ checksums: true }));
      let mail: { due: number; player: number; tick: number }[] = [];
      for (let now = 0; peers.some(({ rollback }) => rollback.confirmedTick < TICKS); now++) {
        for (const { player, tick } of mail.filter(({ due }) => due <= now)) {
          peers[1 - player].rollback.input(player, tick, scripts[player][tick - 1].input);
        }
        mail = mail.filter(({ due }) => due > now);
        peers.forEach(({ world, rollback }, player) => {
          const tick = world.tick + 1;
          expect(rollback.checksumAt(rollback.confirmedTick + 1)).toBeUndefined();
          if (tick > TICKS || !rollback.canStep) return rollback.catchUp();
          rollback.input(player, tick, scripts[player][tick - 1].input);
          mail.push({ due: now + scripts[player][tick - 1].delay, player, tick });
          rollback.step();
        });
      }
      for (const { rollback } of peers)
        expect(range(1, TICKS).map((tick) => rollback.checksumAt(tick))).toEqual(expected);
    });
  },
);
