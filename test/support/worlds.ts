import { entity, f32, object, World, type WorldOptions } from "hookwork";
import { onTestFinished } from "vitest";

/** A small world, which must pass `check()` when the test ends. */
export function checkedWorld(options: WorldOptions = {}) {
  const world = new World({ capacity: 100, ...options });
  onTestFinished(() => world.check());
  return world;
}

/** A checked world with a few everyday components. */
export function gameWorld(options?: WorldOptions) {
  const world = checkedWorld(options);
  return {
    world,
    Position: world.component("Position", { x: f32, y: f32 }),
    Health: world.component("Health", { points: f32(100) }),
    Bag: world.component("Bag", { items: object((): string[] => []) }),
    Follow: world.component("Follow", { target: entity }),
    Frozen: world.component("Frozen"),
  };
}

export const spawnSome = (world: World, count: number, ...parts: Parameters<World["spawn"]>) =>
  Array.from({ length: count }, () => world.spawn(...parts));

/** Records what observers of `source` hear, as "+1" and "-1" for entity 1. */
export function watch(world: World, source: Parameters<World["onAdd"]>[0]) {
  const events: string[] = [];
  world.onAdd(source, (e) => events.push(`+${e}`));
  world.onRemove(source, (e) => events.push(`-${e}`));
  return events;
}
