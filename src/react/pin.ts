import type { Entities } from "../world/entities/entities.js";
import { MAX_ENTITY, NONE, type Entity, type Handle } from "../world/entities/entity.js";

/** Returns a function that gives the entity that `subject` means now, or `NONE` while it is gone. */
export function pin(entities: Entities, subject: Entity | Handle, hook: string): () => Entity {
  if (Number.isSafeInteger(subject) && subject > MAX_ENTITY) return () => entities.resolve(subject);
  if (!entities.accepts(subject, hook) || !entities.isAlive(subject)) return () => NONE;
  // Not a handle, since making one leaves a mark in the world, and a render must leave none.
  const generation = entities.generations[subject] + 1;
  return () => entities.resolveHalves(subject, generation);
}
