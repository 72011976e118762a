/**
 * What the ordered containers and `HashSet` have in common: the types of a look-up, the interface
 * of their structures, and the messages about keys. A probe is any value that is looked
 * up, and a matcher is how the user says to compare it with keys.
 */
import { describe, fail, shorten } from "../../base/errors.js";
import type { Entity } from "../../world/entities/entity.js";
import type { KeyedStructure } from "../common/structure.js";
import { stagedSlot, type Keys } from "./keys.js";
import type { TicketInternals } from "./ticket.js";

/** A key to look up. It may be read-only, since a look-up does not change it. */
export type LookupKey<Key> = Key | Readonly<Key>;

/** Negative if `a` comes first, positive if `b` does, and zero if they are equal keys. */
export type Comparator<Key> = (a: Key, b: Key) => number;

/** Negative if `probe` comes before `key`, positive if after, and zero if it matches. */
export type ProbeComparator<Probe, Key> = (probe: Probe, key: Key) => number;

/** How a `HashSet` looks up something that is not a key. */
export interface HashMatcher<Probe, Key> {
  /** It must give a probe the hash of every key that it `equals`. */
  readonly hash: (probe: Probe) => number;
  /** Whether a probe matches a key. */
  readonly equals: (probe: Probe, key: Key) => boolean;
}

/** The type of matcher that each kind of container takes, to compare a probe with its keys. */
export interface Matchers<Probe, Key> {
  /** For the trees and `SortedList`. */
  readonly ordered: ProbeComparator<Probe, Key>;
  /** For `HashSet`. */
  readonly hashed: HashMatcher<Probe, Key>;
}

/**
 * A structure that finds members by key. Each look-up gets `matcher` unchecked, as the user gave
 * it. With no matcher, `probe` is a key.
 */
export interface LookupStructure extends KeyedStructure {
  readonly keys: Keys;
  /** How many times a member has been linked, unlinked or re-keyed. Tickets go stale by this. */
  readonly version: number;
  /** The first member that matches, or `NONE`. */
  find(probe: unknown, matcher: unknown): Entity;
  /** Pushes the members that match on the world's stack, in order. If it throws, it pushes none. */
  pushMatches(probe: unknown, matcher: unknown): void;
  /** Searches for `insertCheck`, and fills in the ticket's `holder` and `place`. */
  locate(probe: unknown, matcher: unknown, ticket: TicketInternals): void;
  /** Whether `entity`, the last member to be linked, went to a place that `locate` had found. */
  isAt(entity: Entity, place: number): boolean;
  /** Whether two slots of `keys` hold equal keys. */
  isSameKey(a: number, b: number): boolean;
}

/** Throws `DUPLICATE_KEY`, because `holder` already has the staged key of `entity`. */
export function refuseDuplicate(label: string, keys: Keys, entity: Entity, holder: Entity): never {
  fail(
    "DUPLICATE_KEY",
    `${label} is unique: entity ${entity} cannot have the key ${describeKey(keys, entity)}, ` +
      `which entity ${holder} holds. Change one of the keys.`,
  );
}

/** The staged key of an entity, for a message. */
export function describeKey(keys: Keys, entity: Entity): string {
  const key = keys.at(stagedSlot(entity), []);
  return Array.isArray(key) ? `[${shorten(key.map(describe).join(", "))}]` : describe(key);
}
