import { allocate } from "../../base/memory.js";
import type { Tape } from "../../base/state-stream.js";
import type { Core } from "../../world/core.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { StateHolder } from "../../base/registry.js";
import type { Container } from "./container.js";
import type { Linkage } from "./internals.js";

const isTransient = (linkage: Linkage): boolean => linkage.isTransient;

/** The containers on one hook, which of them holds each entity, and the room for their links. */
export class HookState implements StateHolder {
  readonly linkages: Linkage[] = [];
  isShared = false;
  private readonly containers: Container[] = [];
  /** The seat of the container that each entity was last linked into. */
  private readonly seats: Int32Array;
  private readonly rooms: { readonly stride: number; readonly links: Int32Array }[] = [];

  constructor(
    readonly core: Core,
    readonly label: string,
  ) {
    this.seats = new Int32Array(core.capacity + 1);
    core.holders.push(this);
  }

  /** Room for `stride` links for each entity. As it is in one container at most, they share it. */
  room(stride: number): Int32Array {
    const known = this.rooms.find((room) => room.stride === stride);
    if (known !== undefined) return known.links;
    const links = allocate(Int32Array, (this.core.capacity + 1) * stride, this.core.memory);
    this.rooms.push({ stride, links });
    return links;
  }

  /** The rooms that came later belong to containers that a restore empties. */
  carry(tape: Tape): void {
    // Not by `isTransient`, since a container that lasts may join the hook before the restore.
    if (tape.reference(this.core.isTakingSnapshot && this.linkages.every(isTransient))) return;
    tape.array(this.seats, this.isShared ? tape.rows : 0);
    for (let i = 0, count = tape.integer(this.rooms.length); i < count; i++) {
      tape.array(this.rooms[i].links, tape.rows * this.rooms[i].stride);
    }
  }

  /** Its containers reset themselves. */
  reset(): void {}

  /** Gives a container the next seat. */
  admit(container: Container, linkage: Linkage): void {
    this.containers.push(container);
    this.isShared = this.linkages.push(linkage) > 1;
  }

  noteLinked(entity: Entity, seat: number): void {
    if (this.isShared) this.seats[entity] = seat;
  }

  holderOf(entity: Entity): Linkage | undefined {
    if (this.linkages.length === 0) return undefined;
    const linkage = this.linkages[this.seats[entity]];
    return linkage.membership.has(entity) ? linkage : undefined;
  }

  /** The membership that a non-member of one container must give up to join it. */
  rivalFor(entity: Entity): Membership | undefined {
    return this.isShared ? this.holderOf(entity)?.membership : undefined;
  }

  containerOf(entity: Entity): Container | undefined {
    return this.holderOf(entity) && this.containers[this.seats[entity]];
  }
}
