import type { Registry } from "../../base/registry.js";
import type { Subscribers } from "../../base/subscribers.js";
import type { Entity } from "../../world/entities/entity.js";
import type { HashSeed } from "../../world/entities/random.js";
import type { Membership } from "../../world/membership/membership.js";
import type { Watchers } from "../../world/membership/watchers.js";
import type { WalkContext } from "../../world/queries/walks.js";
import type { PrefabContext } from "../../world/spawn/prefab.js";
import type { Spawner } from "../../world/spawn/spawner.js";
import type { Destroyer } from "../../world/transactions/destroyer.js";

/** What containers, relations and graphs need of their world. */
export interface ContainerContext extends PrefabContext, WalkContext {
  readonly watchers: Watchers;
  readonly registry: Registry;
  readonly hashSeed: HashSeed;
  readonly destroyer: Pick<Destroyer, "clearDepth">;
  readonly spawner: Pick<Spawner, "clone">;
  /** The library's own listeners to a restore or a load. */
  readonly afterRestore: Subscribers<undefined>;
  /** How many restores and loads there have been. */
  readonly restores: number;
  /** Whether state is being recorded for a snapshot, and not for a load to undo itself with. */
  readonly isTakingSnapshot: boolean;
  /** Throws unless the world may be changed now, and `entity` is alive. */
  checkChangeable(entity: Entity, subject: string): void;
}

/** The membership of a container, through which its structure reaches the world. */
export type ContainerMembership = Membership<ContainerContext>;
