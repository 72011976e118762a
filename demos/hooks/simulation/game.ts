import { restore, snapshot, type Entity, type Snapshot } from "hookwork";
import { createScene, MOST_TOKENS, type Scene } from "./scene.js";
import { spawnToken } from "./spawn.js";

const FIRST_TOKENS = 30;
const MOST_UNDOS = 200;

/** What a player can do. None of it touches a link: the containers look after themselves. */
export class Game {
  readonly scene: Scene;
  private readonly start: Snapshot;
  private readonly past: Snapshot[] = [];

  constructor(seed: number) {
    this.scene = createScene(seed);
    for (let i = 0; i < FIRST_TOKENS; i++) spawnToken(this.scene);
    this.start = snapshot(this.scene.world);
  }

  get canSpawn(): boolean {
    return this.scene.world.size < MOST_TOKENS;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  destroy(e: Entity): void {
    this.remember();
    this.scene.world.destroy(e);
  }

  /** Check `canSpawn` first. */
  spawn(): Entity {
    this.remember();
    return spawnToken(this.scene);
  }

  undo(): void {
    const saved = this.past.pop();
    if (saved !== undefined) restore(this.scene.world, saved);
  }

  reset(): void {
    this.remember();
    restore(this.scene.world, this.start);
  }

  private remember(): void {
    const oldest = this.past.length === MOST_UNDOS ? this.past.shift() : undefined;
    this.past.push(snapshot(this.scene.world, oldest));
  }
}
