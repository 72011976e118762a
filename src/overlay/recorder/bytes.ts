import { CustomAdapter } from "../../containers/custom/adapter.js";
import { ContainerInternals } from "../../containers/common/container-internals.js";
import type { StateStream, TypedArray } from "../../base/state-stream.js";
import type { Metered } from "./container-stats.js";

/** A stream that copies nothing, and adds up the arrays that it is shown. */
class Scale implements StateStream {
  readonly isRestoring = false;
  bytes = 0;

  constructor(readonly rows: number) {}

  array(array: TypedArray, length: number): void {
    this.bytes += Math.min(length, array.length) * array.BYTES_PER_ELEMENT;
  }

  /** A reference is taken to be 8 bytes. What it refers to is not counted. */
  list(items: unknown[]): void {
    this.bytes += 8 * items.length;
  }

  integer(value: number): number {
    return value;
  }

  number(): void {}

  reference<Value>(value: Value): Value {
    return value;
  }
}

/** The bytes that a container has in use, with an equal share of those of its hook. */
export function bytesOf(inner: Metered): number {
  const weigh = (holder: { transferState(stream: StateStream): void }): number => {
    const scale = new Scale(inner.core.entities.highest + 1);
    holder.transferState(scale);
    return scale.bytes;
  };
  if (!(inner instanceof ContainerInternals)) return weigh(inner);
  const { hook, structure, membership } = inner;
  // To carry a custom container would call the user's `save`.
  const own = weigh(structure instanceof CustomAdapter ? membership : inner);
  return own + (hook === undefined ? 0 : Math.round(weigh(hook) / hook.containers.length));
}
