import { checkFunction, isObject, refuse } from "../../base/arguments.js";
import type { Entity } from "../../world/entities/entity.js";

/** The part of a `CustomContainer` that you write. It may read the world, but not change it. */
export interface CustomStructure {
  /** Refuses an entity by throwing, before it is linked or relinked. It must change nothing. */
  prepare?(entity: Entity): void;
  /** Takes an entity in, and copies whatever `unlink` will need. It must not throw. */
  link(entity: Entity): void;
  /** Lets go of a member, whose components may have changed or gone. It must not throw. */
  unlink(entity: Entity): void;
  /** Whether a member's copies still match its components, so that it need not be relinked. */
  isCurrent?(entity: Entity): boolean;
  /** The member after this one, or `NONE`. Without it, walks go in ascending numbers. */
  next?(entity: Entity): Entity;
  /** Throws if the structure is not sound. `world.check()` calls it. */
  check?(): void;
  /** All of its state as plain data, for snapshots and saves. The caller copies it. */
  save?(): unknown;
  /** Replaces all of its state with a copy of what `save` returned, which it may keep. */
  load?(data: unknown): void;
}

export function checkStructure(label: string, structure: CustomStructure): void {
  if (!isObject(structure)) {
    refuse(`The structure of ${label}`, "an object with link and unlink methods", structure);
  }
  const saves = structure.save !== undefined || structure.load !== undefined;
  for (const name of ["link", "unlink", "prepare", "isCurrent", "next", "check", "save", "load"]) {
    const method: unknown = Reflect.get(structure, name);
    const isRequired =
      name === "link" || name === "unlink" || (saves && (name === "save" || name === "load"));
    if (isRequired || method !== undefined) checkFunction(`structure.${name} of ${label}`, method);
  }
}
