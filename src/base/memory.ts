/** Provides the buffers behind columns and links. With `undefined`, they get ordinary buffers. */
export type Allocator = ((bytes: number) => ArrayBufferLike) | undefined;

export interface ArrayType<Items> {
  new (length: number): Items;
  new (buffer: ArrayBufferLike): Items;
  readonly BYTES_PER_ELEMENT: number;
}

export function allocate<Items>(Type: ArrayType<Items>, length: number, memory: Allocator): Items {
  if (memory === undefined) return new Type(length);
  return new Type(memory(length * Type.BYTES_PER_ELEMENT));
}

/** An allocator of buffers that threads can share, or `undefined` where there is no shared memory. */
export function sharedMemory(): Allocator {
  // Some browsers have the class in a page that may not send one to a worker.
  const { crossOriginIsolated } = globalThis as { crossOriginIsolated?: boolean };
  if (typeof SharedArrayBuffer !== "function" || crossOriginIsolated === false) return undefined;
  return (bytes) => new SharedArrayBuffer(bytes);
}

/** Wraps an allocator so that it appends each buffer that it provides to `buffers`. */
export function trackBuffers(memory: Allocator, buffers: ArrayBufferLike[]): Allocator {
  return memory && ((bytes) => buffers[buffers.push(memory(bytes)) - 1]);
}
