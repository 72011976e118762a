import type { Entity } from "hookwork";
import type { Probe } from "./probe.js";
import type { Scene } from "./scene.js";

/** The widest gap that counts as touching: narrow for falling asleep, wide for staying so. */
const SNUG = 8;
export const LOOSE = 25;

/** Nothing is under the grain. */
export const UNSUPPORTED = 0;
/** Something is under it, but it can roll off. */
export const PERCHED = 1;
/** It lies on the floor, or in a hollow. */
export const HELD = 2;

/**
 * How well the floor, the walls and the grains that `probe` has found hold a grain up. `gap` is in
 * hundredths of a diameter.
 *
 *       o          o
 *      O O        O          Held takes a contact on each side, less than half a turn apart.
 *     held     perched       So one is always lower, and every chain of them ends on the floor.
 */
export function supportOf(scene: Scene, grain: Entity, probe: Probe, gap: number): number {
  const { Position, Grain, arena } = scene;
  const x = Position.x[grain];
  const y = Position.y[grain];
  const reach = Grain.radius[grain] + gap / 100;
  if (y <= reach) return HELD;

  // The best contact on each side: 1 is straight below, 0 is level, -1 is above or none.
  let left = x <= reach ? 0 : -1;
  let right = x >= arena.width - reach ? 0 : -1;
  for (let i = 0; i < probe.count; i++) {
    const other = probe.found[i];
    const dx = x - Position.x[other];
    const dy = y - Position.y[other];
    const distance = Math.sqrt(dx * dx + dy * dy);
    if (distance === 0 || distance > reach + Grain.radius[other]) continue;
    if (dx >= 0) left = Math.max(left, dy / distance);
    if (dx <= 0) right = Math.max(right, dy / distance);
  }
  if (left + right > 0) return HELD;
  return left > 0 || right > 0 ? PERCHED : UNSUPPORTED;
}

/** Whether a grain may fall asleep where it is: the sleepers hold it, and leave it room. */
export function canRest(scene: Scene, grain: Entity, probe: Probe): boolean {
  probe.findSleepers(grain);
  return supportOf(scene, grain, probe, SNUG) === HELD && !isCramped(scene, grain, probe);
}

/** The most that two sleepers overlap. */
const MAX_OVERLAP = 0.18;

/** Whether one of the grains that `probe` has found has taken this one's place. */
export function isCramped({ Position, Grain }: Scene, grain: Entity, probe: Probe): boolean {
  for (let i = 0; i < probe.count; i++) {
    const other = probe.found[i];
    const dx = Position.x[grain] - Position.x[other];
    const dy = Position.y[grain] - Position.y[other];
    const least = Grain.radius[grain] + Grain.radius[other] - MAX_OVERLAP;
    if (dx * dx + dy * dy < least * least) return true;
  }
  return false;
}
