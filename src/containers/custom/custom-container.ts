import { checkChoice } from "../../base/arguments.js";
import type { AnyComponent } from "../../world/components/component.js";
import { NONE } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import { addComponentInputs } from "../keys/key-source.js";
import { KeyedContainer } from "../keys/keyed-container.js";
import { CustomAdapter } from "./adapter.js";
import { checkStructure, type CustomStructure } from "./custom-structure.js";

/** The options of a `CustomContainer`. */
export interface CustomContainerOptions<S extends CustomStructure> extends ContainerOptions {
  /** An empty structure, for this container alone. */
  readonly structure: S;
  /** The components that it reads. Members need them, and `world.set` on one relinks the member. */
  readonly reads?: readonly AnyComponent[] | undefined;
  /**
   * Makes a restore or load unlink every member and link it again, instead of using `save` and
   * `load`.
   */
  readonly rewind?: "rebuild" | undefined;
}

/** A container around a structure of your own. Each call costs what yours does, plus O(1). */
export class CustomContainer<S extends CustomStructure = CustomStructure> extends KeyedContainer {
  /** Adds your structure to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CustomContainerOptions<S>) {
    let adapter: CustomAdapter<S> | undefined;
    try {
      super(world, tag, options, {
        name: "CustomContainer",
        options: ["structure", "reads", "rewind"],
        build(setup) {
          const { label } = setup;
          checkStructure(label, options.structure);
          addComponentInputs(setup, options.reads);
          const isRebuilt = options.rewind !== undefined;
          if (isRebuilt) checkChoice(`The rewind option of ${label}`, options.rewind, ["rebuild"]);
          return (adapter = new CustomAdapter(setup, options.structure, isRebuilt));
        },
      });
    } catch (error) {
      // A `where` may have linked some entities before one was refused. Unlink those again.
      while (adapter !== undefined && adapter.last() !== NONE) adapter.unlink(adapter.last());
      throw error;
    }
  }

  /**
   * The structure that it was given. O(1).
   * @throws {HookworkError} `BROKEN_INVARIANT` once its `link`, `unlink` or `next` has failed.
   */
  get structure(): S {
    return containerInternalsOf<CustomAdapter<S>>(this).structure.caller.structure;
  }
}
