import type { Entities } from "../world/entities/entities.js";
import type { Entity } from "../world/entities/entity.js";

/** A frozen list of entities, replaced only when it differs. A reused number is a difference. */
export class Roll {
  list: readonly Entity[] = Object.freeze([]);
  private generations: readonly number[] = [];

  constructor(private readonly entities: Entities) {}

  /** Makes the list that of the first `count` of `found`, and returns it. */
  update(found: readonly Entity[], count: number): readonly Entity[] {
    if (!this.matches(found, count)) this.replace(found.slice(0, count));
    return this.list;
  }

  private replace(list: Entity[]): void {
    this.generations = list.map((e) => this.entities.generations[e]);
    this.list = Object.freeze(list);
  }

  private matches(found: readonly Entity[], count: number): boolean {
    const { list, generations } = this;
    const present = this.entities.generations;
    if (count !== list.length) return false;
    for (let i = 0; i < count; i++) {
      if (found[i] !== list[i] || present[found[i]] !== generations[i]) return false;
    }
    return true;
  }
}
