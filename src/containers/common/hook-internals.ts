import { allocate } from "../../base/memory.js";
import type { StateHolder, StateStream } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { Container } from "./container.js";
import type { ContainerContext } from "./context.js";
import type { ContainerInternals } from "./container-internals.js";

const isTransient = (internals: ContainerInternals): boolean => internals.isTransient;

/** The containers on one hook, which of them holds each entity, and the room for their links. */
export class HookState implements StateHolder {
  readonly linkages: ContainerInternals[] = [];
  isShared = false;
  private readonly containers: Container[] = [];
  /** The seat of the container that each entity was last linked into. */
  private readonly seats: Int32Array;
  private readonly rooms: { readonly stride: number; readonly links: Int32Array }[] = [];

  constructor(
    readonly core: ContainerContext,
    readonly label: string,
  ) {
    this.seats = new Int32Array(core.capacity + 1);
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
  transferState(stream: StateStream): void {
    // Not by `isTransient`, since a container that lasts may join the hook before the restore.
    if (stream.reference(this.core.isTakingSnapshot && this.linkages.every(isTransient))) return;
    stream.array(this.seats, this.isShared ? stream.rows : 0);
    for (let i = 0, count = stream.integer(this.rooms.length); i < count; i++) {
      stream.array(this.rooms[i].links, stream.rows * this.rooms[i].stride);
    }
  }

  /** Its containers reset themselves. */
  reset(): void {}

  /** Gives a container the next seat. */
  admit(container: Container, internals: ContainerInternals): void {
    this.containers.push(container);
    this.isShared = this.linkages.push(internals) > 1;
  }

  noteLinked(entity: Entity, seat: number): void {
    if (this.isShared) this.seats[entity] = seat;
  }

  holderOf(entity: Entity): ContainerInternals | undefined {
    if (this.linkages.length === 0) return undefined;
    const internals = this.linkages[this.seats[entity]];
    return internals.membership.has(entity) ? internals : undefined;
  }

  /** The membership that a non-member of one container must give up to join it. */
  displacedBy(entity: Entity): Membership | undefined {
    return this.isShared ? this.holderOf(entity)?.membership : undefined;
  }

  containerOf(entity: Entity): Container | undefined {
    return this.holderOf(entity) && this.containers[this.seats[entity]];
  }
}
