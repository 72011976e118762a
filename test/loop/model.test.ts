import fc from "fast-check";
import { List, Loop, ManualClock, World } from "hookwork";
import { expect, test } from "vitest";
import { attempt, boom } from "../support/errors.js";
import { forAll, PATIENT, upTo, weighted } from "../support/property.js";

const MAX_STEPS = 3;
const action = weighted({ none: 6, start: 4, resume: 3, stop: 1, pause: 1, clear: 1, throw: 1 });
/** Waits are in halves of a 10 ms step, so that no step is near enough to run early. */
const frame = fc.record({
  halves: fc.oneof(fc.nat(9), fc.constantFrom(1, 2, 200, 201)),
  before: action,
  inStep: action,
  inDraw: action,
});

test("a loop follows a plain model, whatever its steps and draws do", PATIENT, () => {
  forAll(upTo(40, frame), 150, (script) => {
    const world = new World({ capacity: 200 });
    const queue = new List(world, "queue");
    const clock = new ManualClock();
    let current = script[0];
    const alphas: number[] = [];
    const act = (name: string) => {
      if (name === "throw") boom();
      else if (name === "clear") world.clear();
      else if (name !== "none") loop[name as "start"]();
    };
    const draw = (alpha: number) => [alphas.push(alpha), act(current.inDraw)];
    const loop = new Loop(world, { rate: 100, maxSteps: MAX_STEPS, clock, draw });
    world.system("churn", () => {
      world.spawn(queue);
      if (queue.size > 2) world.destroy(queue.first());
      act(current.inStep);
    });

    const model = { isRunning: false, isPaused: false, tick: 0, alphas: [] as number[] };
    let owed = 0;
    const follow = (name: string) => {
      if (["start", "stop", "throw"].includes(name)) model.isRunning = name === "start";
      if (["pause", "resume"].includes(name)) model.isPaused = name === "pause";
    };
    for (current of script) {
      if (current.before !== "throw") [act, follow].forEach((apply) => apply(current.before));
      attempt(() => clock.advance(5 * current.halves));

      if (model.isRunning && !model.isPaused) owed += current.halves;
      let due = Math.min(owed >> 1, current.halves > 200 ? 1 : MAX_STEPS);
      owed %= 2;
      for (; due > 0 && model.isRunning && !model.isPaused; due--, model.tick++) {
        follow(current.inStep);
      }
      if (model.isRunning) {
        model.alphas.push(model.isPaused ? 1 : owed / 2);
        follow(current.inDraw);
      }
      const { isRunning, isPaused } = loop;
      expect({ isRunning, isPaused, tick: world.tick, alphas }).toEqual(model);
    }
    world.check();
  });
});
