import { Rollback } from "hookwork";
import { Audit, type Report } from "./audit.js";
import { IDLE, type Input } from "./input.js";
import { RATE, rivalOf, type Player, type Scene } from "./scene.js";

/** The most ticks that a peer guesses. Any further ahead of the other's inputs, it waits. */
export const WINDOW = 15;
/** A player's own input takes effect this many ticks late, which hides as much of the link's delay. */
export const INPUT_DELAY = 2;
/** A peer that is ahead gives up one frame in this many. */
const EASE_EVERY = 10;

/** Every packet makes all earlier ones needless, so any may be lost, late or repeated. */
export interface Packet {
  /** All of the sender's inputs that have not been acknowledged, from `firstTick` on. */
  readonly inputs: readonly Input[];
  readonly firstTick: number;
  /** The sender has all of the receiver's inputs up to this tick. */
  readonly ack: number;
  /** How far the sender's world is ahead of `ack`. */
  readonly lead: number;
  readonly report: Report | undefined;
}

/**
 * One player's end of the netcode. In each frame: `receive` what has come, `catchUp`, `advance`,
 * and send a `packet`, even if the world did not move.
 */
export class Peer {
  readonly rollback: Rollback<Input>;
  readonly audit: Audit;
  private readonly them: Player;
  /** Our inputs for the ticks after `acknowledged`. */
  private readonly outbox: Input[] = [];
  private acknowledged = 0;
  /** A running mean of how many ticks this world is ahead of the other. */
  private advantage = 0;
  private frames = 0;

  constructor(
    private readonly scene: Scene,
    private readonly me: Player,
  ) {
    this.them = rivalOf(me);
    this.rollback = new Rollback(scene.world, {
      players: 2,
      dt: 1 / RATE,
      window: WINDOW,
      initialInput: IDLE,
      apply: (inputs) => scene.Pads.inputs.set(inputs),
      checksums: true,
    });
    this.audit = new Audit(this.rollback);
    for (let i = 0; i < INPUT_DELAY; i++) this.give(IDLE);
  }

  receive({ inputs, firstTick, ack, lead, report }: Packet): void {
    const { rollback, them } = this;
    // Skip what has come before: it may have left the window, and would be refused.
    const end = firstTick + inputs.length;
    for (let tick = rollback.receivedTick(them) + 1; tick < end; tick++) {
      rollback.input(them, tick, inputs[tick - firstTick]);
    }
    for (; this.acknowledged < ack; this.acknowledged++) this.outbox.shift();
    // Both leads include the link's delay, so half their difference is the gap between the worlds.
    this.advantage += 0.1 * ((this.lead - lead) / 2 - this.advantage);
    if (report !== undefined) this.audit.hear(report);
  }

  /** Mends any wrong guess, and returns how many ticks that rewound. */
  catchUp(): number {
    const { stats } = this.rollback;
    const before = stats.replayedSteps;
    this.rollback.catchUp();
    this.audit.compare();
    return stats.replayedSteps - before;
  }

  /** Makes one step, or returns false if it waits for the other peer. */
  advance(readInput: () => Input): boolean {
    // The peer that is ahead does all the rewinding, so it lets the other draw level.
    if (++this.frames % EASE_EVERY === 0 && this.advantage > 1) return false;
    // One input for each tick: after a step that had to wait, this one has been given already.
    const due = this.scene.world.tick + 1 + INPUT_DELAY;
    if (this.rollback.receivedTick(this.me) < due) this.give(readInput());
    return this.rollback.step();
  }

  packet(): Packet {
    return {
      inputs: [...this.outbox],
      firstTick: this.acknowledged + 1,
      ack: this.rollback.receivedTick(this.them),
      lead: this.lead,
      report: this.audit.report(),
    };
  }

  private get lead(): number {
    return this.scene.world.tick - this.rollback.receivedTick(this.them);
  }

  private give(input: Input): void {
    this.rollback.input(this.me, this.rollback.receivedTick(this.me) + 1, input);
    this.outbox.push(input);
  }
}
