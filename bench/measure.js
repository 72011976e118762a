// Measures one contender of one case, and prints the result as JSON. Each gets a process of its
// own, so that the JIT learns nothing from the others.
import { GCProfiler } from "node:v8";
import { median } from "./statistics.js";

const [name, contender] = process.argv.slice(2);
const { contenders, size, repeats, target } = await import(`./cases/${name}.js`);
const { run, answer, result } = await contenders[contender](size, repeats);

/** The median time of a run, in nanoseconds for each item. */
function measureTime() {
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  });
  return (median(times) * 1e6) / size;
}

/** The mean bytes that a run allocates: the growth of memory, plus all that was collected. */
function measureBytes() {
  const inUse = () => {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  let bytes = -inUse();
  for (let i = 0; i < repeats; i++) run();
  bytes += inUse();
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes / repeats;
}

function measure() {
  for (let i = 0; i < repeats; i++) run();
  return { value: target?.bytes ? measureBytes() : measureTime(), answer: answer() };
}

console.log(JSON.stringify(result ?? measure()));
