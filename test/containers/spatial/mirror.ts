import type { AnyComponent, KeyedContainer, World } from "hookwork";
import { pick } from "../../support/property.js";

interface Scene<Item> {
  world: World;
  grid: KeyedContainer;
  component: AnyComponent;
  place(item: Item): number;
  valuesOf(item: Item): Record<string, number>;
}

/** Changes a scene whose members start as `items`, and knows what its grid should then hold. */
export function createMirror<Item>(scene: Scene<Item>, items: Item[]) {
  const { world, grid, component } = scene;
  /** What the columns hold for each entity, and what the grid should. */
  const written = new Map(items.map((item, i) => [i + 1, item]));
  const indexed = new Map(written);

  function apply(action: string, roll: number, item: Item) {
    const isNew = action === "spawn" || written.size === 0;
    const e = isNew ? scene.place(item) : pick([...written.keys()], roll);
    const values = scene.valuesOf(item);
    if (action === "set") world.set(e, component, values);
    for (const name in values) component[name][e] = values[name];
    written.set(e, item);
    if (action === "set" || isNew) indexed.set(e, item);
    if (action === "destroy") {
      world.destroy(e);
      for (const map of [written, indexed]) map.delete(e);
    } else if (action === "sync") {
      grid.sync();
      for (const entry of written) indexed.set(...entry);
    }
    world.check();
  }

  return { indexed, apply };
}
