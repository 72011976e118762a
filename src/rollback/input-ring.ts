import { describe, fail } from "../base/errors.js";
import { copyInput, type RollbackOptions } from "./options.js";

/** How many ticks ahead of the world an input may be. */
export const MAX_LEAD = 1024;

/** The inputs of one tick. */
interface Frame<Input> {
  tick: number;
  readonly inputs: Input[];
  /** For each player, false while the input is a guess. */
  readonly isGiven: boolean[];
}

/** The inputs of the recent and the coming ticks, given or guessed. */
export class InputRing<Input> {
  /** For each player, the tick up to which no input is missing. */
  readonly complete: number[];
  private readonly frames: (Frame<Input> | undefined)[];
  private readonly initial: Input;

  /** Begins with the initial inputs, as those of `start`. */
  constructor(
    private readonly options: RollbackOptions<Input>,
    window: number,
    start: number,
  ) {
    this.initial = copyInput(options, options.initialInput);
    this.frames = Array<undefined>(window + MAX_LEAD + 2).fill(undefined);
    this.complete = Array<number>(options.players).fill(start);
    this.frameOf(start);
  }

  /** The tick up to which no one's input is missing. */
  get completeTick(): number {
    let tick = Infinity;
    for (let player = 0; player < this.complete.length; player++)
      tick = Math.min(tick, this.complete[player]);
    return tick;
  }

  /** Stores an input. Returns false if that tick had the same one, given or guessed. */
  give(player: number, tick: number, value: Input): boolean {
    const input = copyInput(this.options, value);
    const { inputs, isGiven } = this.frameOf(tick);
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
    this.extend(player);
    return !isSame;
  }

  /** The inputs for a tick, with fresh guesses for those that are missing. */
  resolve(tick: number): readonly Input[] {
    const { predict } = this.options;
    const previous = this.frameOf(tick - 1).inputs;
    const { inputs, isGiven } = this.frameOf(tick);
    for (let player = 0; player < inputs.length; player++) {
      if (isGiven[player]) continue;
      inputs[player] =
        predict === undefined
          ? previous[player]
          : copyInput(this.options, predict(previous[player], player));
    }
    return inputs;
  }

  /** Lets the guesses up to `tick` stand. */
  acceptGuesses(tick: number): void {
    for (let player = 0; player < this.complete.length; player++) {
      this.complete[player] = Math.max(this.complete[player], tick);
      this.extend(player);
    }
  }

  private extend(player: number): void {
    const { complete, frames } = this;
    for (; ; complete[player]++) {
      const frame = frames[(complete[player] + 1) % frames.length];
      if (frame?.tick !== complete[player] + 1 || !frame.isGiven[player]) return;
    }
  }

  private frameOf(tick: number): Frame<Input> {
    const frame = (this.frames[tick % this.frames.length] ??= {
      tick: -1,
      inputs: Array<Input>(this.options.players),
      isGiven: Array<boolean>(this.options.players),
    });
    if (frame.tick === tick) return frame;
    frame.tick = tick;
    frame.inputs.fill(this.initial);
    frame.isGiven.fill(false);
    return frame;
  }
}
