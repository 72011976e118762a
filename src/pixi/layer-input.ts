import { lowestBit } from "../algorithms/bits.js";
import { DeferredError } from "../base/errors.js";
import type { Subscribers } from "../base/subscribers.js";
import type { PendingRestore } from "../world/core.js";
import type { Entity } from "../world/entities/entity.js";
import type { Filter, FilterContext } from "../world/membership/filter.js";
import type { Schedule } from "../world/systems/schedule.js";
import { Culler } from "./culler.js";
import { Interpolator } from "./interpolator.js";
import { ColumnOrConstant, type LayerOptions } from "./options.js";

/** What a layer needs of its world. */
interface LayerContext extends FilterContext {
  readonly schedule: Pick<Schedule, "beforeStep">;
  readonly beforeRestore: Subscribers<PendingRestore>;
  readonly afterRestore: Subscribers<undefined>;
  /** How many restores and loads there have been. */
  readonly restores: number;
}

/**
 * The half of a layer that reads the world. It finds the entities to show, and gives the position,
 * rotation, scale, tint and alpha of each. The other half is a `LayerBackend`.
 */
export class LayerInput {
  readonly core: LayerContext;
  readonly interpolator: Interpolator;
  readonly scale: ColumnOrConstant;
  readonly tint: ColumnOrConstant;
  readonly alpha: ColumnOrConstant;
  /** Keeps what the user's callbacks throw, until the update has finished. */
  readonly errors = new DeferredError();
  private readonly culler: Culler | undefined;
  private readonly filter: ((entity: Entity) => unknown) | undefined;
  private readonly interpolates: boolean;

  constructor(
    readonly matches: Filter<LayerContext>,
    options: LayerOptions<never>,
  ) {
    const core = (this.core = matches.core);
    this.interpolator = new Interpolator(matches, options);
    this.scale = new ColumnOrConstant(core, "A layer's scale", options.scale, 1);
    this.tint = new ColumnOrConstant(core, "A layer's tint", options.tint, 0xffffff);
    this.alpha = new ColumnOrConstant(core, "A layer's alpha", options.alpha, 1);
    this.culler = options.cull === undefined ? undefined : new Culler(core, options.cull);
    this.filter = options.filter;
    this.interpolates = options.interpolate ?? true;
  }

  /** Subscribes to the world's steps and restores, and returns the functions that unsubscribe. */
  subscribe(): (() => void)[] {
    const { core, interpolator } = this;
    if (!this.interpolates) return [];
    // This runs before any recorder starts its clock, or the time would be charged to the first
    // system.
    const unsubscribe = core.schedule.beforeStep.add(() => interpolator.recordPoses(), "first");
    return [unsubscribe, core.afterRestore.add(() => interpolator.clear())];
  }

  /**
   * Calls `show` for each entity to be shown, in ascending order. At each call, `interpolator`
   * holds that entity's pose.
   */
  each(show: (entity: Entity) => void): void {
    const { matches, culler, filter, interpolator } = this;
    const { journal, entities } = this.core;
    const { count: changes } = journal;
    culler?.update();
    for (let i = 0, last = entities.highest >>> 5; i <= last; i++) {
      const inSight = culler === undefined ? -1 : ~culler.hidden[i];
      for (let word = matches.word(i, inSight); word !== 0; word &= word - 1) {
        const e = (i << 5) + lowestBit(word);
        // A callback may have destroyed or changed the entity since its word was read.
        if (journal.count !== changes && !matches.test(e)) continue;
        try {
          if ((filter === undefined || filter(e)) && interpolator.locate(e)) show(e);
        } catch (error) {
          this.errors.keep(error);
        }
      }
    }
  }
}
