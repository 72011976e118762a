import type { AnyComponent } from "./component.js";
import type { Entity } from "../entities/entity.js";
import { coreOf, type World } from "../world.js";

/**
 * The components that a living entity has, in order of definition. It allocates, and is meant for
 * tools. O(what the entity has).
 */
export function componentsOf(world: World, entity: Entity): AnyComponent[] {
  const { entities, signatures } = coreOf(world);
  entities.checkAlive(entity, "componentsOf");
  const components: AnyComponent[] = [];
  for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
    const component = signatures.all[id].store?.component;
    if (component !== undefined) components.push(component);
  }
  return components;
}
