import { checkChoice, checkName, checkOptions, refuse } from "../../base/arguments.js";
import { hide, internalsAs } from "../../base/internals.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { coreOf, type World } from "../../world/world.js";
import type { Container } from "./container.js";
import { HookState } from "./hook-internals.js";

/**
 * How strict a container is.
 *
 * - `"auto-unlink"`: a destroyed entity leaves by itself.
 * - `"safe"`: destroying a linked entity, or linking it twice, throws.
 * - `"unchecked"`: as `"auto-unlink"`, but arguments are trusted.
 */
export type HookMode = "auto-unlink" | "safe" | "unchecked";

/** The options of a `Hook`. */
export interface HookOptions {
  /** The mode of all its containers. If it is `"auto-unlink"`, the default, each may choose. */
  readonly mode?: HookMode | undefined;
}

export function checkMode(tag: string, mode: HookMode): void {
  checkChoice(`The mode of "${tag}"`, mode, ["auto-unlink", "safe", "unchecked"]);
}

/** The inside of a hook, for the containers on it. */
export const stateOf = (hook: Hook): HookState =>
  internalsAs(hook, HookState) ?? refuse("A hook", "a Hook", hook);

/**
 * The room for one container's links, beside each entity. Containers that share a hook exclude
 * each other: inserting an entity into one takes it out of the other.
 */
export class Hook {
  /** Its name in the world. */
  readonly tag: string;
  /** The mode that it was given. */
  readonly mode: HookMode;
  readonly #state: HookState;

  /**
   * Makes a hook, to give to containers as their `hook` option.
   * @throws {HookworkError} `DUPLICATE_NAME` if the world has the name already.
   */
  constructor(world: World, tag: string, options: HookOptions = {}) {
    const core = coreOf(world);
    checkName(tag, core.registry.names);
    checkOptions(`Hook "${tag}"`, options, ["mode"]);
    this.tag = tag;
    this.mode = options.mode ?? "auto-unlink";
    checkMode(tag, this.mode);
    this.#state = new HookState(core, `Hook "${tag}"`);
    hide(this, this.#state);
    core.registry.add({ name: tag, state: this.#state });
  }

  /** The container that holds an entity by this hook, if any. O(1). */
  containerOf(entity: Entity): Container | undefined {
    const state = this.#state;
    const isEntity = this.mode === "unchecked" || state.core.entities.accepts(entity, state.label);
    return state.containerOf(isEntity ? entity : NONE);
  }

  /** Whether any container holds an entity by this hook. O(1). */
  isLinked(entity: Entity): boolean {
    return this.containerOf(entity) !== undefined;
  }

  /** Erases an entity from whichever container holds it. Returns false if none does. */
  unlink(entity: Entity): boolean {
    return this.containerOf(entity)?.erase(entity) ?? false;
  }
}
