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

/**
 * The inside of a `Hook`. It owns the arrays in which its containers keep their links, and knows
 * which of those containers holds each entity. `Public` is the `Container` class, which this file
 * may not import.
 */
export class HookInternals<Public = unknown> implements StateHolder {
  readonly containers: HookUser[] = [];
  /** Whether it has more than one container. */
  isShared = false;
  /** The object that users hold for each of `containers`. */
  private readonly facades: Public[] = [];
  /**
   * For each entity, the index of the container that it was last linked into. It is written only
   * once the hook is shared: until then, 0 is right for every entity.
   */
  private readonly owners: Int32Array;
  private readonly linkArrays: { readonly stride: number; readonly links: Int32Array }[] = [];

  constructor(
    readonly core: ContainerContext,
    readonly label: string,
  ) {
    this.owners = new Int32Array(core.capacity + 1);
  }

  /**
   * An array with `stride` links for each entity, which snapshots record. An entity is in only one
   * of the containers at a time, so those that ask for the same stride get the same array.
   */
  linkArray(stride: number): Int32Array {
    const known = this.linkArrays.find((array) => array.stride === stride);
    if (known !== undefined) return known.links;
    const links = allocate(Int32Array, (this.core.capacity + 1) * stride, this.core.memory);
    this.linkArrays.push({ stride, links });
    return links;
  }

  /**
   * An array that was added after the snapshot is not restored. It belongs to containers that were
   * defined later, and the restore empties those.
   */
  transferState(stream: StateStream): void {
    // A snapshot leaves the links out if every container is transient. The stream records that
    // choice, because one that is not transient may be added to the hook before the restore.
    if (stream.reference(this.core.isTakingSnapshot && this.containers.every(isTransient))) return;
    stream.array(this.owners, this.isShared ? stream.rows : 0);
    for (let i = 0, count = stream.integer(this.linkArrays.length); i < count; i++) {
      stream.array(this.linkArrays[i].links, stream.rows * this.linkArrays[i].stride);
    }
  }

  /** There is nothing to do, because each container unlinks its own members. */
  reset(): void {}

  /** Adds a new container at the end of `containers`. */
  attach(facade: Public, container: HookUser): void {
    this.facades.push(facade);
    this.isShared = this.containers.push(container) > 1;
  }

  /** Records that the container at `index` has linked `entity`. */
  noteLinked(entity: Entity, index: number): void {
    if (this.isShared) this.owners[entity] = index;
  }

  /** The container that holds `entity` now, if any. */
  ownerOf(entity: Entity): HookUser | undefined {
    if (this.containers.length === 0) return undefined;
    const owner = this.containers[this.owners[entity]];
    return owner.membership.has(entity) ? owner : undefined;
  }

  /** The membership that `entity` must leave before another container on this hook can link it. */
  displacedBy(entity: Entity): Membership | undefined {
    return this.isShared ? this.ownerOf(entity)?.membership : undefined;
  }

  containerOf(entity: Entity): Public | undefined {
    return this.ownerOf(entity) && this.facades[this.owners[entity]];
  }
}
