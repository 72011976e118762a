// Runs one contender, in Node or in a page: first for its answer, and then against the clock.
import { median } from "../statistics.js";
import { quantityOf } from "./goals.js";

/** The answer is taken after this many runs, since the number of timed runs depends on speed. */
export const ANSWER_RUNS = 3;
/** Warming up and measuring each last this long, and go on for `repeats` runs up to the limit. */
export const PHASE_MS = 200;
const PHASE_LIMIT_MS = 600;
/** Runs are timed in batches this long, to dwarf the clock's grain and take in minor collections. */
const BATCH_MS = 5;
const LEAST_SAMPLES = 3;

/** Gives a function that calls `run` so many times, and waits for it only if it is asynchronous. */
function repeater(run, isAsync) {
  if (isAsync) {
    return async (count) => {
      for (let i = 0; i < count; i++) await run();
    };
  }
  return (count) => {
    for (let i = 0; i < count; i++) run();
  };
}

/** The median milliseconds of a run, once it is warm. */
export async function measureTime(repeat, repeats, now = () => performance.now()) {
  let batch = 1;
  async function phase(leastSamples) {
    const samples = [];
    const start = now();
    for (let runs = 0; ;) {
      const before = now();
      await repeat(batch);
      const after = now();
      samples.push((after - before) / batch);
      runs += batch;
      if (after - before < BATCH_MS) batch *= 2;
      const duration = runs < repeats ? PHASE_LIMIT_MS : PHASE_MS;
      if (after - start >= duration && samples.length >= leastSamples) return samples;
    }
  }
  await phase(1);
  return median(await phase(LEAST_SAMPLES));
}

/** An answer as text. One that is missing or has overflowed would agree with anything like it. */
function spell(answer) {
  if (answer == null || (typeof answer === "number" && !Number.isFinite(answer))) {
    throw new Error(`The answer is ${answer}, which proves nothing. Return a digest of the work.`);
  }
  return typeof answer === "object" ? JSON.stringify(answer) : String(answer);
}

/** Gives `{ value, answer, note }`, without the value in a smoke run, or else `{ skipped }`. */
export async function measureContender(definition, name, { isSmoke, measureAllocation }) {
  const { contenders, smokeSize = definition.size } = definition;
  if (!Object.hasOwn(contenders, name)) {
    throw new Error(`No contender is "${name}". There are: ${Object.keys(contenders).join(", ")}.`);
  }
  const [size, repeats] = isSmoke ? [smokeSize, 0] : [definition.size, definition.repeats ?? 1];
  const { run, answer, result } = await contenders[name](size, repeats);
  if (result) return "answer" in result ? { ...result, answer: spell(result.answer) } : result;

  const first = run();
  await first;
  const repeat = repeater(run, first instanceof Promise);
  await repeat(ANSWER_RUNS - 1);
  const outcome = { answer: spell(await answer()) };
  if (isSmoke) return outcome;
  const value =
    quantityOf(definition) === "bytes"
      ? await measureAllocation(repeat, repeats)
      : ((await measureTime(repeat, repeats)) * 1e6) / size;
  return { ...outcome, value };
}
