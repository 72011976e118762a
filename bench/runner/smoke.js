// Keeps the cases working: runs each contender once, small, and compares the answers.
import { compareAnswers } from "./results.js";
import { indent } from "./text.js";

/** Gives what is wrong with a case, and which of its contenders could not run here. */
async function tryCase({ name, contenders, tolerance }, engine) {
  const [answers, faults, skips] = [[], [], []];
  for (const { name: contender } of contenders) {
    try {
      const { answer, skipped } = await engine.run({ name, contender, isSmoke: true });
      if (skipped) skips.push(`${contender} skipped: ${skipped}`);
      else answers.push({ name: contender, answer });
    } catch (error) {
      faults.push(`${contender || name} failed: ${error.message}`);
    }
  }
  const { disagreement } = compareAnswers(answers, tolerance);
  return { faults: disagreement ? [...faults, disagreement] : faults, skips };
}

/** Returns whether all is well. Nothing is timed, so cases run side by side. */
export async function smoke(cases, engine, print = console.log) {
  const waiting = [...cases];
  const failed = [];
  async function work() {
    for (let next; (next = waiting.shift());) {
      const { faults, skips } = await tryCase(next, engine);
      if (faults.length > 0) failed.push(next.name);
      const heading = `${faults.length > 0 ? "FAILED" : "ok"} ${next.name}`;
      print([heading, ...[...skips, ...faults].map((text) => indent(text, 2))].join("\n"));
    }
  }
  await Promise.all(Array.from({ length: engine.lanes }, work));
  const tally = `${cases.length - failed.length} of ${cases.length} cases work in ${engine.version}.`;
  print(failed.length > 0 ? `${tally} Failed: ${failed.join(", ")}.` : tally);
  return failed.length === 0;
}
