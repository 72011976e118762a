import type { Entity } from "../../world/entities/entity.js";
import type { ContainerInternals } from "../common/container-internals.js";

/**
 * The members that transfers have placed in another list, and are now erasing from this one. The
 * observers that run meanwhile find them in both, but cannot keep them here.
 */
export class Exits {
  /** For each, the entity and how often it had left before. */
  private readonly marks: number[] = [];
  private end = 0;

  erase(list: ContainerInternals, entity: Entity): void {
    if (list.membership.watchers.length === 0) return void list.erase(entity);
    this.marks[this.end++] = entity;
    this.marks[this.end++] = list.departuresOf(entity);
    try {
      list.erase(entity);
    } finally {
      this.end -= 2;
    }
  }

  /** Whether `erase` has begun on the entity, and has yet to unlink it. */
  isPending(list: ContainerInternals, entity: Entity): boolean {
    const { marks } = this;
    for (let i = 0; i < this.end; i += 2) {
      if (marks[i] === entity && marks[i + 1] === list.departuresOf(entity)) return true;
    }
    return false;
  }
}
