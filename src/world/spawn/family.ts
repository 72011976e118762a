import type { Entity } from "../entities/entity.js";
import type { Child, PrefabTemplate } from "./prefab.js";

/**
 * The children that a spawn has yet to make. They wait in a queue, so each generation comes before
 * the next and no depth needs recursion. To the child being made, this is the way to its parent.
 */
export class ChildQueue {
  readonly isAutomatic = false;
  /** How many children have been queued, and how many entities they come to with their own. */
  count = 0;
  headcount = 0;
  private readonly children: Child[] = [];
  private readonly parents: Entity[] = [];
  private current = 0;

  /** Queues the children that `template` gives to `parent`. */
  expect(parent: Entity, { children, descendantCount }: PrefabTemplate): void {
    for (let i = 0; i < children.length; i++) {
      this.children[this.count] = children[i];
      this.parents[this.count++] = parent;
    }
    this.headcount += descendantCount;
  }

  /** Turns to the child at `index` in the queue, and returns its parts. */
  turnTo(index: number): PrefabTemplate {
    this.current = index;
    return this.children[index].template;
  }

  receive(entity: Entity): void {
    this.children[this.current].relation.link(entity, this.parents[this.current]);
  }

  clear(): void {
    this.count = this.headcount = 0;
  }
}
