import { isObject, refuse } from "../base/arguments.js";
import { describe, fail } from "../base/errors.js";
import type { RollbackOptions } from "./options.js";

/** How many ticks ahead of the world an input may be. */
export const MAX_LEAD = 1024;

/** The inputs of one tick. */
interface TickInputs<Input> {
  tick: number;
  readonly inputs: Input[];
  /** For each player, false while the input is a guess. */
  readonly isGiven: boolean[];
}

/**
 * A ring buffer of every player's inputs, given or guessed, for the recent ticks and the coming
 * ones.
 */
export class InputRing<Input> {
  /** For each player, the tick up to which no input is missing. */
  readonly completeTicks: number[];
  private readonly slots: (TickInputs<Input> | undefined)[];
  private readonly initial: Input;

  /** Every player is taken to have given the initial input for the tick `start`. */
  constructor(
    private readonly options: RollbackOptions<Input>,
    window: number,
    start: number,
  ) {
    this.initial = this.copy(options.initialInput);
    this.slots = Array<undefined>(window + MAX_LEAD + 2).fill(undefined);
    this.completeTicks = Array<number>(options.players).fill(start);
    this.slotOf(start);
  }

  /** The tick up to which no player's input is missing. */
  get completeTick(): number {
    let tick = Infinity;
    for (let player = 0; player < this.completeTicks.length; player++)
      tick = Math.min(tick, this.completeTicks[player]);
    return tick;
  }

  /**
   * Stores a player's input. Returns whether it differs from what that tick had, given or guessed.
   */
  give(player: number, tick: number, value: Input): boolean {
    const input = this.copy(value);
    const { inputs, isGiven } = this.slotOf(tick);
    const { equals = Object.is } = this.options;
    const isSame = equals(inputs[player], input);
    if (isGiven[player] && !isSame) {
      fail(
        "INPUT_CONFLICT",
        `Player ${player} has given ${describe(inputs[player])} for tick ${tick}, and now ` +
          `${describe(input)}. An input may be repeated, but not changed.`,
      );
    }
    inputs[player] = input;
    isGiven[player] = true;
    this.advanceCompleteTick(player);
    return !isSame;
  }

  /** The inputs for a tick, with fresh guesses for those that are missing. */
  resolve(tick: number): readonly Input[] {
    const { predict } = this.options;
    const previous = this.slotOf(tick - 1).inputs;
    const { inputs, isGiven } = this.slotOf(tick);
    for (let player = 0; player < inputs.length; player++) {
      if (isGiven[player]) continue;
      const last = previous[player];
      inputs[player] = predict === undefined ? last : this.copy(predict(last, player));
    }
    return inputs;
  }

  /** Counts the inputs up to `tick` as complete. Any guess among them is final. */
  acceptGuesses(tick: number): void {
    for (let player = 0; player < this.completeTicks.length; player++) {
      this.completeTicks[player] = Math.max(this.completeTicks[player], tick);
      this.advanceCompleteTick(player);
    }
  }

  /** Copies an input, so that whoever gave it can no longer change it. */
  private copy(input: Input): Input {
    const { copy, equals } = this.options;
    if (isObject(input) && (copy === undefined || equals === undefined)) {
      const what = "Without the options copy and equals, an input";
      refuse(what, "a number, a string or the like", input);
    }
    return copy === undefined ? input : copy(input);
  }

  private advanceCompleteTick(player: number): void {
    const { completeTicks, slots } = this;
    for (; ; completeTicks[player]++) {
      const slot = slots[(completeTicks[player] + 1) % slots.length];
      if (slot?.tick !== completeTicks[player] + 1 || !slot.isGiven[player]) return;
    }
  }

  /** The inputs of a tick. If its slot still holds an older tick, this clears it first. */
  private slotOf(tick: number): TickInputs<Input> {
    const slot = (this.slots[tick % this.slots.length] ??= {
      tick: -1,
      inputs: Array<Input>(this.options.players),
      isGiven: Array<boolean>(this.options.players),
    });
    if (slot.tick === tick) return slot;
    slot.tick = tick;
    slot.inputs.fill(this.initial);
    slot.isGiven.fill(false);
    return slot;
  }
}
