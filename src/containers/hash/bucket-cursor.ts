import { NONE, type Entity } from "../../world/entities/entity.js";
import { WalkIterator, type Walks, type WalkSource } from "../../world/queries/walks.js";
import { LinkCursor } from "../common/cursor.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { HashStructure } from "./hash-structure.js";

/** A cursor within the bucket that its entity is in now. */
export class BucketCursor extends LinkCursor {
  declare protected readonly internals: ContainerInternals<HashStructure>;
  /** The hash of the entity that it last left. Past an end, that says which bucket it is in. */
  private hash = 0;

  override erase(): Entity {
    this.leave(this.entity);
    return super.erase();
  }

  /** It lists the rest of the bucket first, since that may split under the walk. */
  override [Symbol.iterator](): IterableIterator<Entity> {
    const { internals, walks } = this;
    const rest: Entity[] = [];
    for (let e = this.entity; e !== NONE; e = internals.structure.table.next(e)) rest.push(e);
    let at = 0;
    const source: WalkSource = {
      core: walks.core,
      open: () => walks.open(NONE),
      close: (walk) => walks.close(walk),
      advance(walk) {
        while (at < rest.length && !internals.hasStayed(walk, rest[at])) at++;
        return rest[at++] ?? NONE;
      },
    };
    return new WalkIterator(source, NONE);
  }

  protected override get walks(): Walks {
    return this.internals.searchWalks;
  }

  protected override after(entity: Entity): Entity {
    const { table } = this.internals.structure;
    this.leave(entity);
    return entity === NONE ? table.first(table.bucketOf(this.hash)) : table.next(entity);
  }

  protected override before(entity: Entity): Entity {
    const { table } = this.internals.structure;
    this.leave(entity);
    return entity === NONE ? table.last(table.bucketOf(this.hash)) : table.prev(entity);
  }

  private leave(entity: Entity): void {
    if (entity !== NONE) this.hash = this.internals.structure.table.hashOf(entity);
  }
}
