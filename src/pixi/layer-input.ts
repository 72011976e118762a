import { lowestBit } from "../algorithms/bits.js";
import type { Core } from "../world/core.js";
import type { Entity } from "../world/entities/entity.js";
import { DeferredError } from "../base/errors.js";
import type { Filter } from "../world/membership/filter.js";
import { Channel } from "./channel.js";
import { Culler } from "./culler.js";
import type { LayerOptions } from "./options.js";
import { Poses } from "./interpolator.js";

/** Says which entities a layer is to show, where, and with what look. */
export class Feed {
  readonly core: Core;
  readonly poses: Poses;
  readonly scale: Channel;
  readonly tint: Channel;
  readonly alpha: Channel;
  /** What the user's callbacks have thrown, kept until the frame is whole. */
  readonly errors = new DeferredError();
  private readonly culler: Culler | undefined;
  private readonly filter: ((entity: Entity) => unknown) | undefined;
  private readonly interpolates: boolean;

  constructor(
    readonly matches: Filter<Core>,
    options: LayerOptions<never>,
  ) {
    const core = (this.core = matches.core);
    this.poses = new Poses(matches, options);
    this.scale = new Channel(core, "A layer's scale", options.scale, 1);
    this.tint = new Channel(core, "A layer's tint", options.tint, 0xffffff);
    this.alpha = new Channel(core, "A layer's alpha", options.alpha, 1);
    this.culler = options.cull === undefined ? undefined : new Culler(core, options.cull);
    this.filter = options.filter;
    this.interpolates = options.interpolate ?? true;
  }

  /** Starts to follow the world's steps, and returns the functions that unsubscribe. */
  follow(): (() => void)[] {
    const { core, poses } = this;
    if (!this.interpolates) return [];
    // Ahead of any recorder, which would charge the time to the first system.
    const unsubscribe = core.schedule.beforeStep.add(() => poses.note(), "first");
    return [unsubscribe, core.afterRestore.add(() => poses.forget())];
  }

  /** Calls `show` for each entity to be shown, in ascending order, with `poses` set for it. */
  each(show: (entity: Entity) => void): void {
    const { matches, culler, filter, poses } = this;
    const { journal, entities } = this.core;
    const { count: changes } = journal;
    culler?.look();
    for (let i = 0, last = entities.highest >>> 5; i <= last; i++) {
      const inSight = culler === undefined ? -1 : ~culler.hidden[i];
      for (let word = matches.word(i, inSight); word !== 0; word &= word - 1) {
        const e = (i << 5) + lowestBit(word);
        // A callback may have destroyed it since its word was read.
        if (journal.count !== changes && !matches.test(e)) continue;
        try {
          if ((filter === undefined || filter(e)) && poses.find(e)) show(e);
        } catch (error) {
          this.errors.keep(error);
        }
      }
    }
  }
}
