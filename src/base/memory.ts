/** Gives a buffer of so many bytes. Without one, an array belongs to the thread that makes it. */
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

/** Memory that other threads can be given, if there is any here. */
export function sharedMemory(): Allocator {
  // Some browsers have the class in a page that may not send one to a worker.
  const { crossOriginIsolated } = globalThis as { crossOriginIsolated?: boolean };
  if (typeof SharedArrayBuffer !== "function" || crossOriginIsolated === false) return undefined;
  return (bytes) => new SharedArrayBuffer(bytes);
}

/** The same memory, which also lists in `buffers` each one that it gives. */
export function listing(memory: Allocator, buffers: ArrayBufferLike[]): Allocator {
  return memory && ((bytes) => buffers[buffers.push(memory(bytes)) - 1]);
}
