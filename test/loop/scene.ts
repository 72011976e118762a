import { Loop, ManualClock, type LoopOptions } from "hookwork";

export const STEP = 1000 / 60;

/** A started loop on a manual clock. `on.step` and `on.draw` run inside its callbacks. */
export function scene(options: LoopOptions = {}) {
  const clock = new ManualClock();
  const seen = { dts: [] as number[], alphas: [] as number[] };
  const on = { step: (): unknown => undefined, draw: (): unknown => undefined };
  const step = (dt: number) => [seen.dts.push(dt), on.step()];
  const draw = (alpha: number) => [seen.alphas.push(alpha), on.draw()];
  const loop = new Loop({ step }, { clock, draw, ...options });
  loop.start();

  /** Runs a frame after each wait, and returns the steps in each. */
  const frames = (...waits: number[]) =>
    waits.map((ms) => {
      const before = seen.dts.length;
      clock.advance(ms);
      return seen.dts.length - before;
    });
  return { clock, loop, seen, on, frames };
}

export const repeat = (count: number, ms: number) => Array<number>(count).fill(ms);
