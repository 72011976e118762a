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

/**
 * An allocator of buffers that threads can share, or `undefined` where there is no shared memory.
 * By default a page that is not isolated has none: some browsers give it the class, but no way to
 * post one.
 */
export function sharedMemory(
  isAllowed = (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated !== false,
): Allocator {
  if (typeof SharedArrayBuffer !== "function" || !isAllowed) return undefined;
  return (bytes) => new SharedArrayBuffer(bytes);
}

/** Wraps an allocator so that it appends each buffer that it provides to `buffers`. */
export function trackBuffers(memory: Allocator, buffers: ArrayBufferLike[]): Allocator {
  return memory && ((bytes) => buffers[buffers.push(memory(bytes)) - 1]);
}
