import {
  firstInList,
  lastInList,
  linkInList,
  LIST_STRIDE,
  nextInList,
  prevInList,
  unlinkFromList,
} from "../../algorithms/list.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerMembership } from "../common/context.js";
import type { HookInternals } from "../common/hook-internals.js";
import { FRONT, SequenceStructure } from "./sequence-structure.js";

/** Two links for each member. */
export class ListStructure extends SequenceStructure {
  private readonly ends = new Int32Array(LIST_STRIDE);
  private readonly links: Int32Array;

  constructor(membership: ContainerMembership, hook: HookInternals) {
    super(membership);
    this.links = hook.linkArray(LIST_STRIDE);
  }

  first(): Entity {
    return firstInList(this.ends, 0);
  }

  last(): Entity {
    return lastInList(this.ends, 0);
  }

  next(entity: Entity): Entity {
    return nextInList(this.links, entity);
  }

  prev(entity: Entity): Entity {
    return prevInList(this.links, entity);
  }

  linkAt(entity: Entity, place: number): void {
    const at = place >= 0 ? place : place === FRONT ? this.first() : this.next(~place);
    // Without `| 0`, V8 stores it by way of a double. The list-push benchmark guards this.
    linkInList(this.links, this.ends, 0, at, entity | 0);
  }

  unlink(entity: Entity): void {
    unlinkFromList(this.links, this.ends, 0, entity);
  }

  unlinkAll(): void {
    this.ends[0] = this.ends[1] = NONE;
  }

  transferState(stream: StateStream): void {
    stream.array(this.ends, LIST_STRIDE);
  }

  startOfLast(count: number): Entity {
    let start = this.last();
    for (let i = 1; i < count; i++) start = this.prev(start);
    return start;
  }
}
