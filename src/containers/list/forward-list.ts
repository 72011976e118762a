import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import { doNothing } from "../common/container-internals.js";
import { ForwardStructure } from "./forward-structure.js";
import { SequenceContainer } from "./sequence-container.js";

/**
 * A singly linked list, with half the links of a `List`. `prev`, and erasing, moving or destroying
 * a member, search for the one before it: O(n). That is O(1) for the first member, and on average
 * for members that are taken in list order, as in a walk.
 */
export class ForwardList extends SequenceContainer {
  readonly #internals = containerInternalsOf<ForwardStructure>(this);

  /** Adds a list to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: ContainerOptions = {}) {
    super(world, tag, options, "ForwardList", ForwardStructure);
  }

  /**
   * Erases the member after `at`, or the first if that is `NONE`. Returns it, or `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` for `at`.
   */
  eraseAfter(at: Entity): Entity {
    return this.eraseAfterAndDispose(at, doNothing);
  }

  /** As `eraseAfter`, and disposes of it. O(1). */
  eraseAfterAndDispose(at: Entity, dispose: EntityCallback): Entity {
    const { structure } = this.#internals;
    this.#internals.checkPlace(at);
    const entity = at === NONE ? structure.first() : structure.next(at);
    structure.hint = at;
    this.eraseAndDispose(entity, dispose);
    return entity;
  }
}
