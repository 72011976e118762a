import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerMembership } from "../common/context.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { Structure } from "../common/structure.js";
import { Exits } from "./exits.js";

// A place is the member to go before, or the complement of the member to go after.
export const placeAfter = (at: Entity): number => ~at;
export const BACK = NONE;
export const FRONT = ~NONE;

/** The inside of a list of either kind, which is what the algorithms work on. */
export type ListLinkage = ContainerInternals<SequenceStructure>;

/** What rearranging needs of a list. The members of one target of a relation can serve too. */
export interface Arrangement extends Pick<
  ContainerInternals,
  "core" | "label" | "walks" | "move" | "checkMember"
> {
  readonly structure: Pick<SequenceStructure, "first" | "next" | "prepare" | "link" | "unlink">;
}

/** Links in the order that the user gives. */
export abstract class SequenceStructure implements Structure {
  readonly savedAs = "sequence";
  readonly exits = new Exits();
  /** Where the prepared entity goes. It never names that entity. */
  private place = BACK;

  constructor(protected readonly membership: ContainerMembership) {}

  prepare(entity: Entity, place: number): void {
    const at = place < 0 ? ~place : place;
    // An observer may have erased it since the call began.
    if (at === NONE || !this.membership.has(at)) this.place = place < 0 ? FRONT : BACK;
    else this.place = at === entity ? this.next(entity) : place;
  }

  link(entity: Entity): void {
    this.linkAt(entity, this.place);
  }

  /** Says that an entity is about to be appended, and then moved. It affects only speed. */
  expectAppend(): void {}

  abstract transferState(stream: StateStream): void;
  abstract first(): Entity;
  abstract last(): Entity;
  abstract next(entity: Entity): Entity;
  abstract prev(entity: Entity): Entity;
  /** Links a non-member at a place that names a member, or an end. */
  abstract linkAt(entity: Entity, place: number): void;
  abstract unlink(entity: Entity): void;
  abstract unlinkAll(): void;
  /** The first of the last `count` members, of which there must be that many. */
  abstract startOfLast(count: number): Entity;
}
