import { createBot } from "./bot.js";
import { createGame } from "./game.js";
import { History } from "./history.js";
import type { Input } from "./input.js";
import { Link, type Conditions } from "./link.js";
import { Peer, type Packet } from "./peer.js";
import { createRandom } from "./random.js";
import { confirmedWinner } from "./referee.js";
import { PLAYERS, RATE, rivalOf, type Player, type Scene } from "./scene.js";

/** What would be one player's machine. It learns of the other only from packets. */
export class Side {
  readonly scene: Scene;
  readonly peer: Peer;
  readonly history = new History();
  readonly bot: () => Input;
  /** Who plays here: the bot, until it is replaced. */
  readInput: () => Input;

  constructor(
    readonly player: Player,
    seed: number,
  ) {
    this.scene = createGame(seed);
    this.peer = new Peer(this.scene, player);
    this.readInput = this.bot = createBot(this.scene, player, createRandom(seed + 1 + player));
  }

  get winner(): Player | undefined {
    return confirmedWinner(this.scene, this.peer.rollback.confirmedTick);
  }

  step(incoming: Link<Packet>, outgoing: Link<Packet>, now: number): void {
    const { peer } = this;
    for (let packet; (packet = incoming.receive(now)) !== undefined;) peer.receive(packet);

    const { Body, ships } = this.scene;
    const rival = ships[rivalOf(this.player)];
    const frame = this.history.next();
    frame.guessX = Body.x[rival];
    frame.guessY = Body.y[rival];
    frame.depth = peer.catchUp();
    frame.x = Body.x[rival];
    frame.y = Body.y[rival];

    frame.hasWaited = !peer.advance(this.readInput);
    outgoing.send(peer.packet(), now);
  }
}

/** Two sides, and the network between them. A `Loop` can step it. */
export class Duel {
  readonly sides: readonly Side[];
  /** By the player who sends on it. */
  readonly links: readonly Link<Packet>[];
  private frames = 0;

  constructor(seed: number, conditions: Conditions) {
    const random = createRandom(seed);
    this.sides = PLAYERS.map((player) => new Side(player, seed));
    this.links = PLAYERS.map(() => new Link<Packet>(conditions, random));
  }

  step(): void {
    const now = (++this.frames * 1000) / RATE;
    for (const player of PLAYERS) {
      this.sides[player].step(this.links[rivalOf(player)], this.links[player], now);
    }
  }
}
