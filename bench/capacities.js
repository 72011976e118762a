// What the empty-world cases share: the same few entities in a huge world, and in one that they fill.
export const ENTITIES = 1000;

/** `contender(capacity, size)` for each of the two. */
export const byCapacity = (contender) => ({
  "capacity 1,000,000": (size) => contender(1_000_000, size),
  "capacity 1,000": (size) => contender(ENTITIES, size),
});

/** A cost that followed the capacity would be a thousand times the small world's. */
export const target = { within: 2 };
