/**
 * `syncTest` finds the systems that would make peers diverge, with no network and only one world.
 */
import { checkCount, checkOptions, checkPlainFunction } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { checksumOf } from "../serialize/checksum.js";
import { differenceOf } from "../serialize/diff.js";
import type { Image } from "../serialize/model/image.js";
import { imageOf } from "../serialize/world-image.js";
import { checkBetweenSteps } from "../snapshots/restorer.js";
import { restore, snapshot, type Snapshot } from "../snapshots/snapshot.js";
import type { Core } from "../world/core.js";
import { coreOf, type World } from "../world/world.js";

/** The options of `syncTest`. */
export interface SyncTestOptions {
  /** How many steps to test. */
  readonly steps: number;
  /** The `dt` of every step. */
  readonly dt: number;
  /** Called once before each step, with the tick that it will make: the place to set inputs. */
  readonly beforeStep?: ((tick: number) => unknown) | undefined;
}

/**
 * Makes each step, rewinds it and makes it again, and compares the world after every system. It is
 * slow, and meant for tests.
 * @throws {HookworkError} `NOT_DETERMINISTIC`, which names the first system whose results differ.
 */
export function syncTest(world: World, options: SyncTestOptions): void {
  const core = coreOf(world);
  checkOptions("syncTest", options, ["steps", "dt", "beforeStep"]);
  const { steps, dt, beforeStep } = options;
  checkCount("The steps of syncTest", steps);
  if (beforeStep !== undefined) checkPlainFunction("The beforeStep option of syncTest", beforeStep);
  checkBetweenSteps(core, "syncTest");
  let saved: Snapshot | undefined;
  for (let i = 0; i < steps; i++) {
    const tick = world.tick + 1;
    beforeStep?.(tick);
    saved = snapshot(world, saved);
    const start = imageOf(core, "compare");
    const first = traceStep(core, dt);
    restore(world, saved);
    const hint = "Look at onRestore observers, and at how objects are copied.";
    const restored = imageOf(core, "compare");
    checkSame(`The restore before tick ${tick} is not exact`, hint, start, restored);
    const second = traceStep(core, dt);
    for (const label of new Set([...first.keys(), ...second.keys()])) {
      const problem = `${label} is not deterministic at tick ${tick}`;
      checkSame(problem, USUAL_CAUSES, first.get(label), second.get(label));
    }
  }
}

/** Makes a step, and returns the world's image after each system that ran. */
function traceStep(core: Core, dt: number): Map<string, Image> {
  const images = new Map<string, Image>();
  const unsubscribe = core.schedule.afterSystem.add(({ label }) =>
    images.set(label, imageOf(core, "compare")),
  );
  try {
    core.schedule.step(dt);
  } finally {
    unsubscribe();
  }
  return images;
}

const USUAL_CAUSES =
  "Look for state outside the world, Math.random, clocks, trackers and restarting tasks.";

/**
 * Throws unless the two images have the same checksum. One is missing if its system did not run.
 */
function checkSame(problem: string, hint: string, first?: Image, second?: Image): void {
  if (first && second && checksumOf(first) === checksumOf(second)) return;
  const difference =
    first && second ? differenceOf(first, second)?.message : "It ran only once in two runs.";
  fail("NOT_DETERMINISTIC", `${problem}. ${difference ?? "The checksums differ."} ${hint}`);
}
