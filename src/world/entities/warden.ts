import type { Entity } from "./entity.js";

/** Speaks for other threads that see a world's entities. Most worlds have none. */
export interface ConcurrentReaders {
  /** A number is about to be used. It throws, and changes nothing, if the number is still seen. */
  admit(entity: Entity): void;
  /** An entity is about to be erased. With `isFreeNow`, no `settle` precedes reuse. Never throws. */
  evict(entity: Entity, isFreeNow: boolean): void;
  /** The numbers of the evicted have just become free. It waits for their readers, or throws. */
  waitForReaders(): void;
}
