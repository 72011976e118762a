import { isObject } from "../../base/arguments.js";
import { shallowCopy } from "../../base/plain-data.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import type { ContainerContext } from "../common/context.js";

/**
 * The copy of a key is shallow, so it may be, or share parts with, what an `object` field holds.
 * That object may be edited after a snapshot, and a restore puts a copy in the field. This notes
 * which keys came from a field, and takes them from it again after a restore.
 */
export class KeyOrigins {
  /** For each entity, one more than the index of its key's field in `core.registry.objectColumns`, or 0. */
  private readonly origins: Int32Array;

  constructor(
    private readonly core: ContainerContext,
    private readonly keys: unknown[],
    private readonly slotOf: (entity: Entity) => number,
  ) {
    this.origins = new Int32Array(core.capacity + 1);
    core.afterRestore.add(() => this.retake());
  }

  transferState(stream: StateStream): void {
    for (let e = 1; !stream.isRestoring && e < stream.rows; e++) this.origins[e] = this.originOf(e);
    stream.array(this.origins, stream.rows);
  }

  reset(): void {
    this.origins.fill(0, 0, this.core.entities.highest + 1);
  }

  private originOf(entity: Entity): number {
    const objectFields = this.core.registry.objectColumns;
    const key = this.keys[this.slotOf(entity)];
    for (let i = 0; isObject(key) && i < objectFields.length; i++) {
      if (isEntangled(key, objectFields[i].column[entity])) return i + 1;
    }
    return 0;
  }

  private retake(): void {
    const { core, keys, origins } = this;
    for (let e = 1; e <= core.entities.highest; e++) {
      if (origins[e] === 0) continue;
      keys[this.slotOf(e)] = shallowCopy(core.registry.objectColumns[origins[e] - 1].column[e]);
    }
  }
}

/** Whether `key` is `value`, or a shallow copy of it that shares an object with it. */
function isEntangled(key: object, value: unknown): boolean {
  if (key === value) return true;
  if (!isObject(value) || Object.getPrototypeOf(key) !== Object.getPrototypeOf(value)) return false;
  const [items, others]: unknown[][] = [Object.values(key), Object.values(value)];
  return (
    items.length === others.length &&
    items.some(isObject) &&
    items.every((item, i) => Object.is(item, others[i]))
  );
}
