import { checkRange, refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { checksum } from "../serialize/checksum.js";
import { checkBetweenSteps } from "../snapshots/restorer.js";
import { restore, snapshot, type Snapshot } from "../snapshots/snapshot.js";
import type { Core } from "../world/core.js";
import { coreOf, type World } from "../world/world.js";
import { InputRing, MAX_LEAD } from "./input-ring.js";
import { checkRollbackOptions, type RollbackOptions } from "./options.js";

/** A `Rollback`'s totals since it was made. */
export interface RollbackStats {
  /** How often it has rewound the world. */
  readonly rewinds: number;
  /** How many steps it has replayed. */
  readonly replayedSteps: number;
  /** How many calls of `step` have waited for inputs. */
  readonly stalls: number;
}

/** How many ticks before the window `checksumAt` remembers. */
const CHECKSUM_HISTORY = 1024;
const NEVER = -1;

/**
 * Steps a world on inputs that may come late. It guesses those that are missing, and when a guess
 * proves wrong it rewinds the world and replays.
 */
export class Rollback<Input> {
  readonly #world: World;
  readonly #core: Core;
  readonly #options: RollbackOptions<Input>;
  readonly #window: number;
  /** At `t % length`, the world just before the step that makes tick `t`. */
  readonly #snapshots: (Snapshot | undefined)[];
  readonly #checksums: Int32Array;
  readonly #stats = { rewinds: 0, replayedSteps: 0, stalls: 0 };
  #inputs: InputRing<Input>;
  /** The tick at which it took over the world. */
  #start: number;
  /** The latest tick that it has completed. */
  #tick: number;
  /**
   * The world's tick as it last left it. This differs from `#tick` only after a step has thrown.
   */
  #worldTick: number;
  /** The first tick whose step must be replayed, because a guess was wrong or the step threw. */
  #replayFrom = NEVER;
  /**
   * The value of `core.restores` after its own latest restore. Any other value means an outside
   * one.
   */
  #restores: number;
  /** Whether it is in the middle of a step or a replay. */
  #isBusy = false;
  #isReplaying = false;

  /** Takes over the stepping of a world, from the tick that it is at. */
  constructor(world: World, options: RollbackOptions<Input>) {
    this.#core = coreOf(world);
    checkRollbackOptions(options);
    this.#world = world;
    this.#options = { ...options };
    this.#window = options.window ?? 8;
    this.#snapshots = Array<undefined>(this.#window + 1).fill(undefined);
    this.#checksums = new Int32Array(options.checksums ? this.#window + CHECKSUM_HISTORY : 0);
    this.#start = this.#tick = this.#worldTick = world.tick;
    this.#restores = this.#core.restores;
    this.#inputs = new InputRing(this.#options, this.#window, this.#start);
  }

  /** Its totals. This is the same object each time, and is kept up to date. */
  get stats(): RollbackStats {
    return this.#stats;
  }

  /** True during a step that has run before, so that a game can skip effects such as sounds. */
  get isReplaying(): boolean {
    return this.#isReplaying;
  }

  /** The latest tick whose outcome no input can change any more. */
  get confirmedTick(): number {
    this.#resetIfRestored();
    const correct = this.#replayFrom === NEVER ? this.#tick : this.#replayFrom - 1;
    return Math.min(correct, this.#inputs.completeTick);
  }

  /** False while `step` would wait, since a guess would otherwise leave the window. */
  get canStep(): boolean {
    this.#resetIfRestored();
    return this.#options.stall === false || this.#tick - this.#inputs.completeTick < this.#window;
  }

  /** The tick up to which no input of this player is missing: the one to acknowledge. */
  receivedTick(player: number): number {
    this.#checkPlayer(player);
    this.#resetIfRestored();
    return this.#inputs.completeTicks[player];
  }

  /**
   * Gives a player's input for the step that makes `world.tick` equal `tick`. If that step has
   * already run on a wrong guess, the next `step` or `catchUp` replays it.
   * @throws {HookworkError} `INPUT_TOO_OLD` before the window; `INPUT_CONFLICT` if a different
   * input has already been given for that tick.
   */
  input(player: number, tick: number, value: Input): void {
    this.#checkPlayer(player);
    this.#checkIdle("rollback.input");
    const now = this.#tick;
    if (!Number.isSafeInteger(tick) || tick > now + MAX_LEAD) {
      refuse("The tick of an input", `a whole number up to ${now + MAX_LEAD}`, tick);
    }
    const oldest = Math.max(this.#start, now - this.#window) + 1;
    if (tick < oldest) {
      fail(
        "INPUT_TOO_OLD",
        `The input of player ${player} for tick ${tick} is too old: the world is at tick ${now}, and can ` +
          `replay from ${oldest}. Skip ticks up to receivedTick(player), or use a larger window.`,
      );
    }
    if (!this.#inputs.give(player, tick, value) || tick > now) return;
    if (this.#replayFrom === NEVER || tick < this.#replayFrom) this.#replayFrom = tick;
  }

  /**
   * Catches up, and then makes one step. Returns false if that has to wait for inputs. If a system
   * throws, the next call rewinds and tries that step again.
   */
  step(dt: number = this.#options.dt): boolean {
    if (dt !== this.#options.dt)
      refuse("The dt of rollback.step", `its own, ${this.#options.dt}`, dt);
    this.catchUp();
    if (!this.canStep) {
      this.#stats.stalls++;
      return false;
    }
    this.#isBusy = true;
    try {
      this.#runStep(this.#tick + 1);
    } finally {
      this.#isBusy = false;
      this.#worldTick = this.#world.tick;
    }
    this.#replayFrom = NEVER;
    this.#inputs.acceptGuesses(++this.#tick - this.#window);
    return true;
  }

  /** Rewinds to the first wrong guess, if there is one, and replays up to the present tick. */
  catchUp(): void {
    this.#checkIdle("rollback.step");
    checkBetweenSteps(this.#core, "rollback.step");
    this.#checkWorldTick();
    const from = this.#replayFrom;
    if (from === NEVER) return;
    this.#isBusy = this.#isReplaying = true;
    try {
      this.#stats.rewinds++;
      restore(this.#world, this.#snapshots[from % this.#snapshots.length] as Snapshot);
      for (let tick = from; tick <= this.#tick; tick++) {
        this.#runStep(tick, tick === from);
        this.#stats.replayedSteps++;
      }
      this.#replayFrom = NEVER;
    } finally {
      this.#isBusy = this.#isReplaying = false;
      this.#restores = this.#core.restores;
      this.#worldTick = this.#world.tick;
    }
  }

  /** The world's checksum at a confirmed tick; `undefined` for any other, or one long past. */
  checksumAt(tick: number): number | undefined {
    const { length } = this.#checksums;
    if (length === 0)
      refuse("To use checksumAt, a Rollback's checksums", "true", this.#options.checksums);
    if (!Number.isInteger(tick)) refuse("The tick of checksumAt", "a whole number", tick);
    const isKnown = tick <= this.confirmedTick && tick > Math.max(this.#start, this.#tick - length);
    return isKnown ? this.#checksums[tick % length] >>> 0 : undefined;
  }

  /**
   * Runs one step. It marks the step for replay, in case it throws: the caller clears that mark.
   */
  #runStep(tick: number, hasSnapshot = false): void {
    const { apply, dt } = this.#options;
    const at = tick % this.#snapshots.length;
    if (!hasSnapshot) this.#snapshots[at] = snapshot(this.#world, this.#snapshots[at]);
    this.#replayFrom = tick;
    apply(this.#inputs.resolve(tick));
    this.#world.step(dt);
    const checksums = this.#checksums;
    if (checksums.length > 0) checksums[tick % checksums.length] = checksum(this.#world);
  }

  /** Starts afresh from the world's present tick if other code has restored or loaded the world. */
  #resetIfRestored(): void {
    if (this.#isBusy || this.#restores === this.#core.restores) return;
    this.#restores = this.#core.restores;
    this.#start = this.#tick = this.#worldTick = this.#world.tick;
    this.#replayFrom = NEVER;
    this.#inputs = new InputRing(this.#options, this.#window, this.#start);
  }

  #checkIdle(call: string): void {
    if (this.#isBusy) {
      const cause = `${call} was called during a step of that Rollback.`;
      fail("REENTRANT_CALL", `${cause} Call it between steps.`);
    }
    this.#resetIfRestored();
  }

  /** Throws if other code has stepped the world. */
  #checkWorldTick(): void {
    if (this.#world.tick === this.#worldTick) return;
    fail(
      "OUT_OF_STEP",
      `The world is at tick ${this.#world.tick}, but its Rollback left it at ${this.#worldTick}. Step it only through the Rollback, or make a new one.`,
    );
  }

  #checkPlayer(player: number): void {
    checkRange("A player", player, 0, this.#options.players - 1);
  }
}
