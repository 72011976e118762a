import { refuse } from "../../base/arguments.js";
import type { Entity } from "../../world/entities/entity.js";
import { describe, fail, shorten } from "../../base/errors.js";
import type { Membership } from "../../world/membership/membership.js";
import type { KeyedStructure } from "../common/structure.js";
import { stagedSlot, type Keys } from "./keys.js";
import type { TicketInternals } from "./ticket.js";

/** A key to look up, which is only read. */
export type LookupKey<Key> = Key | Readonly<Key>;

/** Negative if `probe` comes before `key`, positive if after, and zero if it matches. */
export type ProbeComparator<Probe, Key> = (probe: Probe, key: Key) => number;

/** How a `HashSet` looks up something that is not a key. */
export interface HashMatcher<Probe, Key> {
  /** It must give a probe the hash of every key that it `equals`. */
  readonly hash: (probe: Probe) => number;
  /** Whether a probe matches a key. */
  readonly equals: (probe: Probe, key: Key) => boolean;
}

/** What each family of containers takes to compare a probe with its keys. */
export interface Matchers<Probe, Key> {
  /** For the trees and `SortedList`. */
  readonly ordered: ProbeComparator<Probe, Key>;
  /** For `HashSet`. */
  readonly hashed: HashMatcher<Probe, Key>;
}

/** What the structures that find members by key have in common. */

/** A structure that finds members by key. In each look-up, `matcher` is as the user gave it. */
export interface LookupStructure extends KeyedStructure {
  readonly keys: Keys;
  /** True where a walk gives equal keys in the order that a look-up does. */
  readonly isWalkedByKey?: boolean;
  /** How many times a member has joined, left or been re-keyed. */
  readonly version: number;
  /** The first member that matches, or `NONE`. */
  find(probe: unknown, matcher: unknown): Entity;
  /** Pushes the members that match on the world's stack, in order. If it throws, it pushes none. */
  pushMatches(probe: unknown, matcher: unknown): void;
  /** Fills in a stub's `holder` and `place`. */
  locate(probe: unknown, matcher: unknown, stub: TicketInternals): void;
  /** Whether the latest member to join has gone to a place that `locate` found before. */
  isAt(entity: Entity, place: number): boolean;
  /** Whether two slots hold one key. */
  isSameKey(a: number, b: number): boolean;
}

export function checkKeyGiven({ label }: Membership, { key }: { key: unknown }): void {
  if (key === undefined) refuse(`The key of ${label}`, "a column, columns or a function", key);
}

/** Checks the `unique` option. */
export function readUnique(
  { label }: Membership,
  { unique = false }: { unique?: boolean | undefined },
): boolean {
  return typeof unique === "boolean"
    ? unique
    : refuse(`The unique option of ${label}`, "a boolean", unique);
}

/** Refuses the staged key of `entity`, which `holder` has. */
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
