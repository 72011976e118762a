import type { Tape } from "../base/state-stream.js";
import type { Core } from "./core.js";
import type { StateHolder } from "../base/registry.js";

/** The state that every world has: its entities, its clock and its random numbers. */
export class Foundation implements StateHolder {
  constructor(private readonly core: Core) {}

  carry(tape: Tape): void {
    const { entities, living, random, schedule, signatures } = this.core;
    entities.carry(tape);
    living.carry(tape);
    signatures.carry(tape);
    schedule.carry(tape);
    tape.array(random.state, random.state.length);
    this.core.hashSeed.carry(tape);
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
