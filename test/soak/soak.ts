/** Applies each random operation to one world and to its model, and compares them as it goes. */
import { HookworkError } from "hookwork";
import { ascending } from "../support/collections.js";
import { compareAll, compareSome } from "./compare.js";
import { Dice } from "./dice.js";
import { CAPACITY, defineGame } from "./game.js";
import { openSurvey, type Survey } from "./kernels.js";
import { CALL, callOf } from "./model/calls.js";
import { Model, Refusal } from "./model/model.js";
import { Picker } from "./picker.js";
import { createRepertoire, type Repertoire } from "./repertoire.js";
import { Planned, THROWN, same, sameNumbers } from "./verdicts.js";

const OPERATIONS_BETWEEN_COMPARISONS = 5000;
const MAX_DEPTH = 4;

export class Soak {
  readonly game: ReturnType<typeof defineGame>;
  readonly model = new Model(CAPACITY);
  readonly dice: Dice;
  readonly pick: Picker;
  readonly repertoire: Repertoire;
  survey: Survey;
  /** How many operations have begun, those in callbacks included. */
  count = 0;
  /** How many walks are open. */
  walks = 0;
  /** The operations in progress, outermost first. */
  private readonly open: Repertoire["all"] = [];
  private readonly heard: number[] = [];
  private isArmed = false;
  private comparedAt = 0;
  /** The first, since the world may hide an error behind an earlier one of the same step. */
  private failure?: Error;

  /** An even seed has its world in shared memory, and a worker if there is a `url` for one. */
  static async start(seed: number, url?: string): Promise<Soak> {
    const soak = new Soak(seed);
    soak.survey = await openSurvey(soak.game, url);
    return soak;
  }

  private constructor(readonly seed: number) {
    this.game = defineGame(seed % 2 === 0, (e) => this.hear(CALL.DISPOSE, e));
    this.dice = new Dice(seed);
    this.pick = new Picker(this.model, this.dice);
    this.repertoire = createRepertoire(this);
  }

  /** Goes on until `count` operations have run. Where it pauses makes no difference to them. */
  runTo(count: number): void {
    while (this.count < count) {
      this.perform();
      if (this.count - this.comparedAt >= OPERATIONS_BETWEEN_COMPARISONS) this.compare();
    }
  }

  compare(): void {
    this.comparedAt = this.count;
    this.guard(compareAll);
  }

  /** Runs one random operation. Callbacks call this too. */
  readonly perform = (): void => {
    if (this.open.length === MAX_DEPTH) return;
    const operation = this.repertoire.choose();
    this.count++;
    operation.ran++;
    this.open.push(operation);
    try {
      this.guard(operation.run);
      // Not always, since reading the world ends its streaks.
      if (this.dice.oneIn(4)) this.guard(compareSome);
    } finally {
      this.open.pop();
    }
  };

  /** Does the same to both. They must return the same, or refuse alike, and make the same calls. */
  both(onModel: () => unknown, onWorld: () => unknown): void {
    let expected: unknown, actual: unknown;
    const { isArmed } = this;
    try {
      expected = onModel();
      const isHeard = (call: number) => Math.floor(call / 1000) !== CALL.FINALLY;
      if (isArmed && this.model.owed.some(isHeard)) expected = THROWN;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      expected = error.code;
    }
    try {
      actual = onWorld();
    } catch (error) {
      if (error instanceof Planned) actual = THROWN;
      else if (error instanceof HookworkError && error.code === expected) actual = error.code;
      else throw error;
      this.noteThrow();
    }
    this.isArmed = false;
    same("The result", actual, expected);
    this.compareCalls();
  }

  /** `both`, for a change that must complete although, now and then, its first observer throws. */
  change(onModel: () => unknown, onWorld: () => unknown): void {
    this.isArmed = this.dice.oneIn(32);
    this.both(onModel, onWorld);
  }

  /** Expects the world to refuse a call. The model stays as it is, and so must the world. */
  refuses(code: string, call: () => unknown): void {
    this.both(() => code, call);
  }

  hear(callback: number, e: number): void {
    this.heard.push(callOf(callback, e));
    if (!this.isArmed || callback === CALL.FINALLY) return;
    this.isArmed = false;
    throw new Planned();
  }

  /** The world must have made the calls that are owed, in any order, and no others. */
  compareCalls(): void {
    const { owed } = this.model;
    if (owed.length + this.heard.length === 0) return;
    sameNumbers("The calls made", ascending(this.heard), ascending(owed));
    owed.length = this.heard.length = 0;
  }

  noteThrow(): void {
    this.open.at(-1).threw++;
  }

  /** Runs `action`, and says where in the run it has failed, if it does. */
  guard(action: (soak: Soak) => void): void {
    try {
      action(this);
    } catch (cause) {
      if (cause instanceof Planned && this.walks > 0) throw cause;
      const place = this.open.map(({ name }) => name).join(" > ") || "the comparison after it";
      this.failure ??= new Error(
        `Seed ${this.seed}, operation ${this.count} (${place}). ${cause}\n` +
          `Replay it with: npm run soak -- --seed=${this.seed} --count=${this.count}`,
        { cause },
      );
    }
    if (this.failure) throw this.failure;
  }
}
