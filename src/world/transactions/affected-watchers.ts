import type { Entity } from "../entities/entity.js";
import type { Membership, Watcher } from "../membership/membership.js";
import type { Signatures } from "../membership/signatures.js";

/** The watchers that a change to one entity may concern, each once, in order of definition. */
export class AffectedWatchers {
  count = 0;
  watchers: Watcher[] = [];
  /** Whether the entity matched each watcher's filter before the change, and does after it. */
  readonly before: boolean[] = [];
  readonly after: boolean[] = [];
  /** The array that the next merge writes to. It swaps places with `watchers`. */
  private spare: Watcher[] = [];

  /** Lists the watchers that depend on either membership, directly or through containers. */
  gather(a: Membership | undefined, b: Membership | undefined): void {
    this.count = 0;
    if (a !== undefined) this.include(a);
    if (b !== undefined) this.include(b);
    this.includeIndirect();
  }

  /** Lists the watchers that depend on any of the entity's memberships. */
  gatherAll(signatures: Signatures<Membership>, entity: Entity): void {
    this.count = 0;
    for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
      this.include(signatures.all[id]);
    }
    this.includeIndirect();
  }

  /**
   * Notes which filters the entity matches now, and assumes that it will match none afterwards.
   * That is right for a destroy. For any other change, `Transaction.propagate` corrects it.
   */
  noteBefore(entity: Entity): void {
    for (let i = 0; i < this.count; i++) {
      this.before[i] = this.watchers[i].filter.test(entity);
      this.after[i] = false;
    }
  }

  isLeaving(i: number): boolean {
    return this.before[i] && !this.after[i];
  }

  private includeIndirect(): void {
    // The watchers of a container sort after the container's own, so one pass reaches them all.
    for (let i = 0; i < this.count; i++) {
      const watcher = this.watchers[i];
      if (watcher.role === "container") this.include(watcher.container.membership);
    }
  }

  /** Merges in the watchers of a membership, which are in order too. */
  private include({ watchers: additions }: Membership): void {
    if (additions.length === 0) return;
    const { watchers, spare, count } = this;
    let merged = 0;
    for (let i = 0, j = 0; i < count || j < additions.length; merged++) {
      const isKept =
        j === additions.length || (i < count && watchers[i].order <= additions[j].order);
      spare[merged] = isKept ? watchers[i++] : additions[j];
      if (j < additions.length && spare[merged] === additions[j]) j++;
    }
    this.watchers = spare;
    this.spare = watchers;
    this.count = merged;
  }
}
