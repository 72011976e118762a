import { getHeapStatistics } from "node:v8";
import * as hookwork from "../../dist/index.js";
import { median } from "../statistics.js";

export const title = "Portable math: nanoseconds a call, beside Math";

const SIZE = 20_000;
/** Each call, and the size of its arguments. */
const CALLS = [
  ["sin(x)", 10],
  ["cos(x)", 10],
  ["sin(x)", 1e22],
  ["atan2(y, x)", 10],
  ["exp(x)", 10],
  ["hypot(x, y)", 10],
  ["hypot(x, y, x)", 10],
];

/** The median time and allocation of a call, in a loop of its own for the JIT to specialise. */
function measure(library, call, scale, runs = 301) {
  const xs = Float64Array.from({ length: SIZE + 1 }, (_, i) => scale * Math.sin(i * i));
  const out = new Float64Array(SIZE);
  const run = new Function(
    "{ sin, cos, atan2, exp, hypot }, xs, out",
    `// ${library === Math} ${scale}
    return () => {
      for (let i = 0; i < out.length; i++) {
        const x = xs[i], y = xs[i + 1];
        out[i] = ${call};
      }
    }`,
  )(library, xs, out);
  const samples = Array.from({ length: runs }, () => {
    const used = getHeapStatistics().used_heap_size;
    const start = performance.now();
    run();
    return [1e6 * (performance.now() - start), Math.abs(getHeapStatistics().used_heap_size - used)];
  });
  return [0, 1].map((i) => median(samples.map((sample) => sample[i])) / SIZE);
}

export function report() {
  let isMet = true;
  for (const [call, scale] of CALLS) {
    const [[ours, bytes], [theirs]] = [hookwork, Math].map((from) => measure(from, call, scale));
    const times = `${ours.toFixed(1)} ns, ${bytes.toFixed(0)} bytes; Math: ${theirs.toFixed(1)} ns`;
    console.log(`  ${`${call} up to ${scale}`.padEnd(24)}${times}`);
    isMet &&= bytes < 1;
  }
  console.log(`  ${isMet ? "met" : "MISSED"}: target: no allocation`);
  return isMet;
}

export function smoke() {
  for (const [call, scale] of CALLS) measure(hookwork, call, scale, 1);
}
