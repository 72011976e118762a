import { World } from "hookwork";
import { Recorder, type RecorderOptions } from "hookwork/overlay";

/** A recorded world whose clock moves only by `spend`, and is rounded down to `grain` if given. */
export function recorded(options: RecorderOptions = {}, grain = 0) {
  const world = new World({ capacity: 4096, seed: 7 });
  const clock = { time: 1000, reads: 0 };
  const now = () => {
    clock.reads++;
    return grain === 0 ? clock.time : Math.floor(clock.time / grain) * grain;
  };
  const recorder = new Recorder(world, { now, ...options });
  const spend = (ms: number) => void (clock.time += ms);
  return {
    world,
    recorder,
    clock,
    now,
    spend,
    /** Adds a system that takes this long. */
    busy: (name: string, ms: number | (() => number)) =>
      world.system(name, () => spend(typeof ms === "number" ? ms : ms())),
    step(count = 1) {
      for (let i = 0; i < count; i++) world.step(1 / 60);
    },
    timing: (name: string) => recorder.timings().find((timing) => timing.name === name)!,
    report: (tag: string) => recorder.containers().find((report) => report.tag === tag)!,
  };
}
