// Measures memory, in a process that was started with --expose-gc.
import { GCProfiler } from "node:v8";

const MOST_WARM_UP_RUNS = 5000;

function inUse() {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The mean bytes that a run allocates: the growth of memory, plus all that was collected. */
export async function measureAllocation(repeat, repeats) {
  await repeat(Math.min(repeats, MOST_WARM_UP_RUNS));
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  let bytes = -inUse();
  await repeat(repeats);
  bytes += inUse();
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes / repeats;
}

/** The bytes of physical memory that the process holds, once garbage has gone. */
export async function residentBytes() {
  for (let i = 0; i < 3; i++) {
    globalThis.gc();
    // Buffers are freed on another thread, after the collection.
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return process.memoryUsage.rss();
}
