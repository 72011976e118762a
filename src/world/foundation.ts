import type { StateStream } from "../base/state-stream.js";
import type { Core } from "./core.js";
import type { StateHolder } from "../base/registry.js";

/** The state that every world has: its entities, its clock and its random numbers. */
export class Foundation implements StateHolder {
  constructor(private readonly core: Core) {}

  transferState(stream: StateStream): void {
    const { entities, living, random, schedule, signatures } = this.core;
    entities.transferState(stream);
    living.transferState(stream);
    signatures.transferState(stream);
    schedule.transferState(stream);
    stream.array(random.state, random.state.length);
    this.core.hashSeed.transferState(stream);
  }

  /** Ends every life, as `world.clear` would. */
  reset(): void {
    const { entities, living, random, schedule, seed } = this.core;
    this.core.signatures.settle();
    entities.retireAll(living.bits);
    living.clear();
    random.seed(seed);
    this.core.hashSeed.set(seed);
    schedule.tick = schedule.time = 0;
  }
}
