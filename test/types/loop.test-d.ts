import { hypot, Loop, ManualClock } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { world } from "./game.js";

test("a loop takes a world or anything that steps, and infers its callbacks", () => {
  const loop = new Loop(world, {
    clock: new ManualClock(),
    draw: (alpha, now) => expectTypeOf([alpha, now]).toEqualTypeOf<number[]>(),
  });
  new Loop({ step: (dt) => expectTypeOf(dt).toEqualTypeOf<number>() });
  // @ts-expect-error pause() and resume() change it
  loop.isPaused = true;
});

test("hypot takes two or three sides", () => {
  // @ts-expect-error a fourth would be ignored
  hypot(1, 2, 3, 4);
});
