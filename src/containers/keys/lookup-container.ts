import { checkFunction, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import type { AnyComponent } from "../../world/components/component.js";
import type { Entity, EntityCallback, Visitor } from "../../world/entities/entity.js";
import { doNothing, type ContainerInternals } from "../common/container-internals.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import type { KeyOf } from "./key-source.js";
import { KeyedContainer } from "./keyed-container.js";
import { keySlot } from "./keys.js";
import type { LookupKey, LookupStructure, Matchers } from "./lookup-structure.js";
import { IssuedTicket, refuseTicket, ticketInternalsOf, type Ticket } from "./ticket.js";

/** The options of every container that finds its members by key. */
export interface LookupOptions<Key> extends ContainerOptions {
  /** A column, an array of columns for a composite key, or a function of the entity. */
  readonly key: KeyOf<Key>;
  /** The components that a function reads. */
  readonly reads?: readonly AnyComponent[] | undefined;
  /** Whether no two members may have equal keys. False by default. */
  readonly unique?: boolean | undefined;
}

/**
 * A container that finds its members by key: what the ordered kinds and `HashSet` share. A look-up
 * takes a key or, with a matcher, a probe: anything else that can be compared with keys.
 */
export abstract class LookupContainer<
  Key = number,
  Family extends keyof Matchers<unknown, Key> = keyof Matchers<unknown, Key>,
> extends KeyedContainer {
  readonly #internals = containerInternalsOf<LookupStructure>(this);

  /**
   * The container's copy of a member's key.
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  keyOf(entity: Entity): Key {
    this.#internals.checkMember(entity);
    return this.#internals.structure.keys.copyAt(keySlot(entity)) as Key;
  }

  /** The first member with this key, or `NONE`. */
  find(key: LookupKey<Key>): Entity;
  find<Probe>(probe: Probe, matcher: Matchers<Probe, Key>[Family]): Entity;
  find(probe: unknown, matcher?: unknown): Entity {
    return this.#internals.structure.find(probe, matcher);
  }

  /** How many members have this key. It costs one search, and a step for each match. */
  count(key: LookupKey<Key>): number;
  count<Probe>(probe: Probe, matcher: Matchers<Probe, Key>[Family]): number;
  count(probe: unknown, matcher?: unknown): number {
    return countMatches(this.#internals, probe, matcher);
  }

  /** The members with this key, in order. It fills `out` if given one, and otherwise allocates. */
  equalRange(key: LookupKey<Key>, matcher?: undefined, out?: Entity[]): Entity[];
  equalRange<Probe>(probe: Probe, matcher: Matchers<Probe, Key>[Family], out?: Entity[]): Entity[];
  equalRange(probe: unknown, matcher?: unknown, out?: Entity[]): Entity[] {
    return listMatches(this.#internals, probe, matcher, out);
  }

  /** A safe walk over the members that have this key now. */
  eachWithKey(key: LookupKey<Key>, visit: Visitor): void;
  eachWithKey<Arg>(key: LookupKey<Key>, visit: Visitor<Arg>, arg: Arg): void;
  eachWithKey<Arg>(key: LookupKey<Key>, visit: Visitor<Arg>, arg?: Arg): void {
    checkFunction("The callback of a walk", visit);
    const internals = this.#internals;
    internals.visitStacked(pushMatches(internals, key, undefined), visit, arg as Arg);
  }

  /** Erases the members with this key, and counts them. */
  eraseKey(key: LookupKey<Key>): number;
  eraseKey<Probe>(probe: Probe, matcher: Matchers<Probe, Key>[Family]): number;
  eraseKey(probe: unknown, matcher?: unknown): number {
    const internals = this.#internals;
    return internals.disposeStacked(pushMatches(internals, probe, matcher), doNothing);
  }

  /** Erases and disposes of each member with this key, and counts them. A safe walk. */
  eraseKeyAndDispose(key: LookupKey<Key>, dispose: EntityCallback): number;
  eraseKeyAndDispose<Probe>(
    probe: Probe,
    matcher: Matchers<Probe, Key>[Family],
    dispose: EntityCallback,
  ): number;
  eraseKeyAndDispose(probe: unknown, second: unknown, third?: unknown): number {
    // It counts the arguments, so that a matcher is not taken for a disposer that is undefined.
    const hasMatcher = arguments.length > 2;
    const matcher = hasMatcher ? requireMatcher(second) : undefined;
    const dispose = (hasMatcher ? third : second) as EntityCallback;
    checkFunction("A disposer", dispose);
    const internals = this.#internals;
    return internals.disposeStacked(pushMatches(internals, probe, matcher), dispose);
  }

  /**
   * Finds whether a key is free and where it goes, so that you need spawn its entity only if it is
   * free. It refills `reuse`, an earlier ticket, if given one, and otherwise allocates.
   */
  insertCheck(key: LookupKey<Key>, matcher?: undefined, reuse?: Ticket): Ticket;
  insertCheck<Probe>(probe: Probe, matcher: Matchers<Probe, Key>[Family], reuse?: Ticket): Ticket;
  insertCheck(probe: unknown, matcher?: unknown, reuse: Ticket = new IssuedTicket()): Ticket {
    const found = ticketInternalsOf(reuse);
    const { structure, membership } = this.#internals;
    structure.locate(probe, matcher, found);
    found.issuer = membership;
    found.version = structure.version;
    found.size = membership.size;
    found.restores = membership.core.restores;
    return reuse;
  }

  /**
   * Links an entity where `insertCheck` found that its key goes, and returns it. It only verifies
   * the place: by two comparisons in an ordered container, and by hashing the key in a hash set.
   * @throws {HookworkError} `STALE_TICKET` if the container has changed since; `WRONG_PLACE` if
   * the entity's key does not go there.
   */
  insertCommit(entity: Entity, ticket: Ticket): Entity {
    const found = ticketInternalsOf(ticket);
    const internals = this.#internals;
    const { structure, membership } = internals;
    if (found.issuer !== membership || found.restores !== membership.core.restores) {
      refuseTicket(membership, found);
    }
    if (found.version === structure.version) {
      internals.place(entity, found.place);
      return entity;
    }
    // One change is allowed: a `where` may have linked the entity as it was spawned.
    const isOneMore = found.version + 1 === structure.version && found.size < membership.size;
    if (!isOneMore || !internals.hasJustJoined(entity)) refuseTicket(membership, found);
    if (structure.isAt(entity, found.place)) return entity;
    fail(
      "WRONG_PLACE",
      `${membership.label}: its where has linked entity ${entity}, but not at the place of this ` +
        `ticket. Give the entity the key that was checked.`,
    );
  }
}

/**
 * Throws if the matcher before a disposer is missing, since the probe would then be taken for a
 * key.
 */
export const requireMatcher = (matcher: unknown): unknown =>
  matcher ?? refuse("The argument before the disposer", "a comparator or a matcher", matcher);

type Searchable = ContainerInternals<LookupStructure>;

/** Pushes the members that match on the world's stack, and returns the index of the first. */
function pushMatches(internals: Searchable, probe: unknown, matcher: unknown): number {
  const base = internals.core.stack.top;
  internals.structure.pushMatches(probe, matcher);
  return base;
}

/** Counts the members that match. It leaves them just above the top of the world's stack. */
export function countMatches(internals: Searchable, probe: unknown, matcher: unknown): number {
  const { stack } = internals.core;
  const base = pushMatches(internals, probe, matcher);
  const count = stack.top - base;
  // eslint-disable-next-line no-restricted-syntax -- `scoped` would box a key that is a fraction.
  stack.top = base;
  return count;
}

/** Fills `out` with the members that match, in order. */
export function listMatches(
  internals: Searchable,
  probe: unknown,
  matcher: unknown,
  out: Entity[] = [],
): Entity[] {
  if (!Array.isArray(out)) refuse("The out argument of equalRange", "an array", out);
  const count = countMatches(internals, probe, matcher);
  const { items, top } = internals.core.stack;
  for (let i = 0; i < count; i++) out[i] = items[top + i];
  out.length = count;
  return out;
}
