import { checkOptions, checkPlainFunction, checkRange, refuse } from "../base/arguments.js";

/** The options of a `Rollback`. */
export interface RollbackOptions<Input> {
  /** How many players give inputs. They are numbered from 0. */
  readonly players: number;
  /** The `dt` of every step. */
  readonly dt: number;
  /** How many steps it can rewind: 8 by default. It keeps a snapshot for each. */
  readonly window?: number | undefined;
  /** The input that each player is taken to have given before the first step. */
  readonly initialInput: Input;
  /**
   * Hands the game one input for each player before each step, even a replayed one. Do not keep the
   * array.
   */
  readonly apply: (inputs: readonly NoInfer<Input>[]) => unknown;
  /** Guesses an input that has not arrived. By default the guess is the player's previous input. */
  readonly predict?: ((previous: NoInfer<Input>, player: number) => NoInfer<Input>) | undefined;
  /** Compares two inputs, to tell whether a guess was right. Needed if inputs are objects. */
  readonly equals?: ((a: NoInfer<Input>, b: NoInfer<Input>) => boolean) | undefined;
  /** Copies an input, so that it can be kept. Needed if inputs are objects. */
  readonly copy?: ((input: NoInfer<Input>) => NoInfer<Input>) | undefined;
  /**
   * By default `step` waits rather than let a guess leave the window. With false it goes on, and
   * the guess becomes final.
   */
  readonly stall?: boolean | undefined;
  /** Takes the world's checksum after every step, for `checksumAt`. */
  readonly checksums?: boolean | undefined;
}

/** The most players, and the most steps in a window. */
const LIMIT = 1024;

export function checkRollbackOptions<Input>(options: RollbackOptions<Input>): void {
  const functions = ["apply", "predict", "equals", "copy"] as const;
  const switches = ["stall", "checksums"] as const;
  const values = ["players", "dt", "window", "initialInput"];
  checkOptions("a Rollback", options, [...values, ...functions, ...switches]);
  const { players, window = 1, dt } = options;
  checkRange("A Rollback's players", players, 1, LIMIT);
  checkRange("A Rollback's window", window, 1, LIMIT);
  if (!Number.isFinite(dt) || dt < 0) refuse("A Rollback's dt", "a finite number, 0 or more", dt);
  for (const name of functions) {
    if (name === "apply" || options[name] !== undefined)
      checkPlainFunction(`A Rollback's ${name}`, options[name]);
  }
  for (const name of switches) {
    if (typeof (options[name] ?? true) !== "boolean")
      refuse(`A Rollback's ${name}`, "a boolean", options[name]);
  }
}
