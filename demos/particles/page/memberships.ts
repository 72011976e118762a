import type { Cursor, Entity } from "hookwork";
import { formatNumber } from "../settings.js";
import { STEPS_PER_SECOND } from "../simulation/index.js";
import type { Scene } from "../simulation/scene.js";

/** A grain's place in one container. A neighbour is `NONE` at an end. */
export interface Membership {
  readonly name: string;
  readonly detail: string;
  readonly previous: Entity;
  readonly next: Entity;
}

interface Walkable {
  readonly tag: string;
  iteratorTo(entity: Entity): Cursor;
}

/** The grains within two diameters of one, awake or asleep. */
export function grainsAround(scene: Scene, grain: Entity): Entity[] {
  const { Position, activeGrid, sleepingGrid } = scene;
  const options = { within: 2, filter: (other: Entity) => other !== grain };
  return [activeGrid, sleepingGrid].flatMap((grid) =>
    grid.nearest(Position.x[grain], Position.y[grain], Infinity, options),
  );
}

/** The four containers that a grain is in. `iteratorTo` finds its place in each without a search. */
export function membershipsOf(scene: Scene, grain: Entity): Membership[] {
  const { world, Life, active, sleeping, activeGrid, sleepingGrid, expiry, emittedBy } = scene;
  const [list, grid] = active.has(grain) ? [active, activeGrid] : [sleeping, sleepingGrid];
  const seconds = (Life.lastTick[grain] - world.tick) / STEPS_PER_SECOND;
  const owner = emittedBy.targetOf(grain);
  const source = owner === scene.hand ? "the pointer" : `emitter #${owner}`;

  const describe = (kind: string, container: Walkable, detail: string): Membership => ({
    name: `${kind} ${container.tag}`,
    detail,
    previous: container.iteratorTo(grain).prev(),
    next: container.iteratorTo(grain).next(),
  });
  return [
    describe("List", list, `one of ${formatNumber(list.size)}`),
    describe("SpatialHash", grid, `${grainsAround(scene, grain).length} others close by`),
    describe("Treap", expiry, `expires in ${seconds.toFixed(1)} s`),
    describe(
      "Relation",
      emittedBy,
      `one of ${formatNumber(emittedBy.count(owner))} from ${source}`,
    ),
  ];
}
