/** Plays a program on a real world, and logs what happens. It knows nothing of the model. */
import { HookworkError, type Entity, type SystemOptions, type TaskContext } from "hookwork";
import { CAPACITY, defineGame } from "./game.js";
import { OPERATIONS } from "./operations.js";
import { choose, turnOf } from "./program.js";
import type { Frame, Operation, Scripts, TaskLine } from "./program.js";

const REFUSALS: readonly string[] = ["WORLD_FULL", "RELATION_CYCLE"];

export class Player {
  readonly game = defineGame();
  /** What has happened in this frame. */
  log: unknown[] = [];
  /** The entities whose `Follow` has changed in this frame, in no promised order. */
  retargeted: Entity[] = [];
  /** The calls deferred in this frame, which are limited because they may defer more. */
  deferrals = 0;

  constructor(readonly scripts: Scripts) {
    const { world, Unit, Follow, Frozen, Match, hits } = this.game;
    const system = (index: number, name: string, options: SystemOptions) => {
      const run = (dt: number) => {
        this.log.push({ system: name, dt });
        turnOf(scripts, index, world.tick).forEach(this.perform);
      };
      world.system(name, run, options);
    };
    // Added out of their running order.
    system(3, "move", { when: () => !Match.isPaused });
    system(2, "think", { before: "move", after: "sense", every: 3, offset: 1 });
    system(1, "sense", { every: 2, when: () => Match.leader === 0 });
    system(0, "input", { phase: "early" });

    world.onChange(Follow, (e) => this.retargeted.push(e));
    world.onChange(Unit, (e) => {
      const { mood } = world.get(e, Unit);
      this.log.push({ changed: e });
      hits.send({ victim: e, mood });
      if (mood === "flee" && world.has(e, Frozen)) world.destroy(e);
    });
  }

  get living(): Entity[] {
    const numbers = Array.from({ length: CAPACITY }, (_, i) => i + 1);
    return numbers.filter((e) => this.game.world.isAlive(e));
  }

  play({ operations, dt }: Frame): void {
    [this.log, this.retargeted, this.deferrals] = [[], [], 0];
    operations.forEach(this.perform);
    try {
      this.game.world.step(dt);
    } catch (error) {
      if (!(error instanceof Error && error.message.endsWith("planned"))) throw error;
      this.log.push(error.message);
    }
  }

  readonly perform = (operation: Operation): void => {
    const choice = choose(operation, this.living);
    try {
      this.log.push([choice.name, OPERATIONS[choice.name](this.game, choice, this)]);
    } catch (error) {
      if (!(error instanceof HookworkError && REFUSALS.includes(error.code))) throw error;
      this.log.push([choice.name, error.code]);
    }
  };

  readonly script = (self: TaskContext, lines: readonly TaskLine[]) => this.recite(self, lines);

  private *recite(self: TaskContext, lines: readonly TaskLine[]) {
    try {
      for (const { operation, wait, amount } of lines) {
        this.perform(operation);
        if (wait === "sleep") yield* self.sleep(amount / 4);
        else if (wait === "flags") yield* self.waitAny(this.game.alarm, amount);
        else yield;
      }
    } finally {
      this.log.push({ ended: self.task.priority });
    }
  }
}
