import type { KeyReader } from "../../world/components/store.js";
import type { Entity } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import {
  Container,
  containerInternalsOf,
  type ContainerKind,
  type ContainerOptions,
} from "../common/container.js";
import type { KeyedStructure } from "../common/structure.js";

/**
 * A container that keeps its own copy of each member's key. `world.set` keeps the copy up to date.
 * After a direct write to a column, the container goes on using the old key until `update` or
 * `sync`, and stays valid.
 */
export abstract class KeyedContainer extends Container {
  readonly #internals = containerInternalsOf<KeyedStructure>(this);

  /** @internal */
  protected constructor(
    world: World,
    tag: string,
    options: ContainerOptions,
    kind: ContainerKind<KeyedStructure>,
  ) {
    super(world, tag, options, kind);
    const { membership, structure, walks, rule } = this.#internals;
    const reader: KeyReader = {
      membership,
      prepareUpdate: (entity) => structure.prepareUpdate(entity),
      commitUpdate: (entity) => structure.commitUpdate(entity, walks),
    };
    for (const { store, slot } of rule?.inputs ?? []) store.keyUses.push({ reader, slot });
  }

  /** Re-keys one member after a direct write. Returns false for any other entity. */
  update(entity: Entity): boolean {
    const internals = this.#internals;
    if (!internals.has(entity)) return false;
    internals.core.lock.check();
    internals.structure.prepareUpdate(entity);
    internals.structure.commitUpdate(entity, internals.walks);
    return true;
  }

  /** Re-keys every member after direct writes or, if any key is refused, none. */
  sync(): void {
    const { core, structure, walks } = this.#internals;
    core.lock.check();
    structure.sync(walks);
  }
}
