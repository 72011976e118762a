/** Checks the options that every container takes, and joins its structure to the world. */
import {
  checkName,
  checkOptions,
  refuse,
  refuseForeign,
  transientOption,
} from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import type { Store } from "../../world/components/store.js";
import { Membership } from "../../world/membership/membership.js";
import { coreOf, type World } from "../../world/world.js";
import type { ContainerOptions } from "./container.js";
import type { ContainerMembership } from "./context.js";
import type { HookState } from "./hook-internals.js";
import { checkMode, Hook, stateOf, type HookMode } from "./hook.js";
import { ContainerInternals } from "./container-internals.js";
import { MembershipRule } from "./membership-rule.js";
import type { Structure } from "./structure.js";

/** What a kind of container tells the base class. */
export interface Kind {
  readonly name: string;
  /** The names of the options that it takes besides the common ones. */
  readonly options: readonly string[];
  /** Checks those options, and makes the structure. `stores` are the components that it reads. */
  build(
    membership: ContainerMembership,
    hook: HookState,
  ): { structure: Structure; stores: Store[] };
}

export function build(
  world: World,
  tag: string,
  options: ContainerOptions,
  kind: Kind,
): { internals: ContainerInternals; hook: Hook; mode: HookMode } {
  const core = coreOf(world);
  core.lock.check();
  checkName(tag, core.registry.names);
  const label = `${kind.name} "${tag}"`;
  checkOptions(label, options, ["where", "hook", "mode", "transient", ...kind.options]);
  const { where, hook: shared } = options;
  const mode = options.mode ?? shared?.mode ?? "auto-unlink";
  checkMode(tag, mode);
  checkSharing(label, options, mode);
  const isTransient = transientOption(label, options);
  const hook = shared ?? new Hook(world, tag, { mode });
  try {
    const state = stateOf(hook);
    if (state.core !== core) refuseForeign(state.label);
    const membership = new Membership(core, label);
    membership.isTransient = isTransient;
    const { structure, stores } = kind.build(membership, state);
    const isOpenToAll = where === undefined && stores.length === 0;
    const admission = isOpenToAll ? undefined : new MembershipRule(core, label, stores, where);
    return {
      internals: new ContainerInternals(membership, structure, mode, state, admission),
      hook,
      mode,
    };
  } catch (error) {
    core.registry.names.delete(tag);
    throw error;
  }
}

/** A `where` links and unlinks by itself, so nothing else may have a say in its hook. */
function checkSharing(label: string, { where, hook }: ContainerOptions, mode: HookMode): void {
  const refuseWhere = (conflict: string): never =>
    fail("INVALID_ARGUMENT", `${label}: where cannot be used ${conflict}. Leave one of them out.`);
  if (hook !== undefined && stateOf(hook).linkages.some((other) => other.isAutomatic)) {
    refuseWhere("with a shared hook, and the owner of this hook has one");
  }
  if (hook !== undefined && hook.mode !== "auto-unlink" && hook.mode !== mode) {
    refuse(`The mode of ${label}`, `that of its hook, "${hook.mode}"`, mode);
  }
  if (where === undefined) return;
  if (!Array.isArray(where)) refuse(`The where option of ${label}`, "an array of terms", where);
  if (hook !== undefined) refuseWhere("with a shared hook");
  if (mode === "safe") refuseWhere("in safe mode");
}
