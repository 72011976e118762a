import { clearBit, createBits, hasBit, setBit } from "../../algorithms/bits.js";
import type { Ordering } from "../../algorithms/sort.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { DeferredError } from "../../base/errors.js";
import { Stack } from "../../algorithms/stack.js";
import type { ContainerInternals } from "./container-internals.js";
import type { Structure } from "./structure.js";

/** What `MemberOrder` needs of a `PriorityStructure`. */
interface Queued extends Structure {
  readonly priorities: { turnOf(entity: Entity): number };
  requeue(entity: Entity): void;
}

/** What `MemberOrder` needs of a `LookupStructure`. */
interface Searchable extends Structure {
  readonly isWalkedByKey?: boolean;
  readonly keys: { ofMember(entity: Entity, tuple: unknown[]): unknown };
  pushMatches(key: unknown, matcher: undefined): void;
}

const isQueue = (structure: Structure): structure is Queued => "requeue" in structure;
const isLookup = (structure: Structure): structure is Searchable => "pushMatches" in structure;

/** Makes `out` the members, in the order of a walk. */
export function listMembers({ structure }: ContainerInternals, out: Stack): void {
  out.top = 0;
  for (let e = structure.first(NONE); e !== NONE; e = structure.next(e)) out.push(e);
}

/** The order of a container's members, in a form that can be given to a container. */
export class MemberOrder implements Ordering {
  /** The order in which to link them. */
  readonly links = new Stack();
  /** The order in which they were queued, where that is not the same thing. */
  private readonly turns = new Stack();
  private priorities: Queued["priorities"] | undefined = undefined;
  private listed = createBits(0);
  private readonly tuple: unknown[] = [];

  /** Notes as much of the order of `source` as `target` can keep. */
  take(source: ContainerInternals, target: ContainerInternals): void {
    const { structure } = source;
    const hasHiddenOrder = isLookup(structure) && !structure.isWalkedByKey;
    if (hasHiddenOrder && isLookup(target.structure)) this.listByKey(source, structure);
    else listMembers(source, this.links);
    this.turns.top = 0;
    if (!isQueue(structure) || !isQueue(target.structure)) return;
    this.priorities = structure.priorities;
    listMembers(source, this.turns);
    this.turns.sort(0, this);
  }

  isBefore(a: Entity, b: Entity): boolean {
    const { priorities } = this;
    return priorities !== undefined && priorities.turnOf(a) < priorities.turnOf(b);
  }

  /**
   * Links the stand-in of each member, where that is alive, or moves it into line. Keeps in `errors`
   * whatever is thrown, and returns false if the container refused any. `makeRoom` runs before each.
   */
  install(
    target: ContainerInternals,
    standIn: (member: Entity) => Entity,
    errors: DeferredError,
    makeRoom?: (entity: Entity) => void,
  ): boolean {
    const { core, membership, structure } = target;
    const { links, turns } = this;
    let isWhole = true;
    for (let i = 0; i < links.top; i++) {
      const e = standIn(links.items[i]);
      // Safe mode lets no member move.
      if (!core.entities.isAlive(e) || (membership.blocksDestroy && membership.has(e))) continue;
      try {
        makeRoom?.(e);
        target.place(e, NONE);
      } catch (error) {
        errors.keep(error);
        // If it was an observer that threw, the entity got in all the same.
        if (core.entities.isAlive(e) && !membership.has(e)) isWhole = false;
      }
    }
    for (let i = 0; i < turns.top && isQueue(structure); i++) {
      const e = standIn(turns.items[i]);
      if (membership.has(e)) structure.requeue(e);
    }
    return isWhole;
  }

  /** Lists the members, with those of each key in the order that a look-up gives. */
  private listByKey({ core }: ContainerInternals, structure: Searchable): void {
    const { stack, capacity } = core;
    if (this.listed.length <= capacity >>> 5) this.listed = createBits(capacity);
    const { links, listed, tuple } = this;
    const base = stack.top;
    links.top = 0;
    try {
      for (let e = structure.first(NONE); e !== NONE; e = structure.next(e)) {
        if (hasBit(listed, e)) continue;
        structure.pushMatches(structure.keys.ofMember(e, tuple), undefined);
        for (let i = base; i < stack.top; i++) this.listOnce(stack.items[i]);
        stack.top = base;
        this.listOnce(e);
      }
    } finally {
      for (let i = 0; i < links.top; i++) clearBit(listed, links.items[i]);
    }
  }

  private listOnce(entity: Entity): void {
    if (!hasBit(this.listed, entity)) this.links.push(entity);
    setBit(this.listed, entity);
  }
}
