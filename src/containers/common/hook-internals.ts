import { allocate } from "../../base/memory.js";
import type { StateHolder, StateStream } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import type { ContainerContext } from "./context.js";

/**
 * How strict a container is.
 *
 * - `"auto-unlink"`: a destroyed entity leaves by itself.
 * - `"safe"`: destroying a linked entity, or linking it twice, throws.
 * - `"unchecked"`: as `"auto-unlink"`, but arguments are trusted.
 */
export type HookMode = "auto-unlink" | "safe" | "unchecked";

/** What a hook needs to know of a container on it. */
interface HookUser {
  readonly membership: Membership;
  readonly isAutomatic: boolean;
}

const isTransient = ({ membership }: HookUser): boolean => membership.isTransient;

/** The containers on one hook, which of them holds each entity, and the room for their links. */
export class HookInternals<Public = unknown> implements StateHolder {
  readonly containers: HookUser[] = [];
  isShared = false;
  private readonly facades: Public[] = [];
  /** The seat of the container that each entity was last linked into. */
  private readonly owners: Int32Array;
  private readonly linkArrays: { readonly stride: number; readonly links: Int32Array }[] = [];

  constructor(
    readonly core: ContainerContext,
    readonly label: string,
  ) {
    this.owners = new Int32Array(core.capacity + 1);
  }

  /** Room for `stride` links for each entity. As it is in one container at most, they share it. */
  linkArray(stride: number): Int32Array {
    const known = this.linkArrays.find((room) => room.stride === stride);
    if (known !== undefined) return known.links;
    const links = allocate(Int32Array, (this.core.capacity + 1) * stride, this.core.memory);
    this.linkArrays.push({ stride, links });
    return links;
  }

  /** The rooms that came later belong to containers that a restore empties. */
  transferState(stream: StateStream): void {
    // Not by `isTransient`, since a container that lasts may join the hook before the restore.
    if (stream.reference(this.core.isTakingSnapshot && this.containers.every(isTransient))) return;
    stream.array(this.owners, this.isShared ? stream.rows : 0);
    for (let i = 0, count = stream.integer(this.linkArrays.length); i < count; i++) {
      stream.array(this.linkArrays[i].links, stream.rows * this.linkArrays[i].stride);
    }
  }

  /** Its containers reset themselves. */
  reset(): void {}

  /** Gives a container the next seat. */
  attach(container: Public, internals: HookUser): void {
    this.facades.push(container);
    this.isShared = this.containers.push(internals) > 1;
  }

  noteLinked(entity: Entity, seat: number): void {
    if (this.isShared) this.owners[entity] = seat;
  }

  ownerOf(entity: Entity): HookUser | undefined {
    if (this.containers.length === 0) return undefined;
    const internals = this.containers[this.owners[entity]];
    return internals.membership.has(entity) ? internals : undefined;
  }

  /** The membership that a non-member of one container must give up to join it. */
  displacedBy(entity: Entity): Membership | undefined {
    return this.isShared ? this.ownerOf(entity)?.membership : undefined;
  }

  containerOf(entity: Entity): Public | undefined {
    return this.ownerOf(entity) && this.facades[this.owners[entity]];
  }
}
