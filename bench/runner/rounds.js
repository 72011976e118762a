// Measures a case in rounds that take turns, so that noise falls on all contenders alike.
import { compareAnswers } from "./results.js";

const roundsOf = ({ mostRounds }, rounds) => Math.min(mostRounds, rounds);

export const countJobs = (cases, rounds) =>
  cases.reduce((sum, one) => sum + one.contenders.length * roundsOf(one, rounds), 0);

/** Each round starts with another contender, so that none always follows the same one. */
const rotated = (items, by) => items.map((_, i) => items[(i + by) % items.length]);

/** Gives the result of a case. A contender that fails is recorded, and the others go on. */
export async function measureCase(description, engine, { rounds: wanted, budget }, progress) {
  const { name, title, unit, size, quantity, goals, tolerance, isReport, isPartial } = description;
  const rounds = roundsOf(description, wanted);
  const contenders = description.contenders.map(({ name }) => ({ name, values: [] }));
  const answers = [];
  const spent = new Map(contenders.map((contender) => [contender, 0]));
  let report;

  function record(contender, { value, answer, note, skipped, isMet, output }) {
    if (isReport) report = { isMet, text: output.trimEnd() };
    else if (skipped) contender.skipped = skipped;
    else if (!Number.isFinite(value)) throw new Error(`Its figure is ${value}.`);
    else {
      contender.values.push(value);
      if (note) (contender.notes ??= []).push(note);
      answers.push({ name: contender.name, answer });
    }
  }

  for (let round = 0; round < rounds; round++) {
    for (const contender of rotated(contenders, round)) {
      if (contender.skipped || contender.error || spent.get(contender) >= budget) {
        progress.skip();
        continue;
      }
      progress.begin(name, `${round + 1}/${rounds} ${contender.name}`);
      const start = performance.now();
      try {
        record(contender, await engine.run({ name, contender: contender.name, isSmoke: false }));
      } catch (error) {
        Object.assign(contender, { values: [], error: error.message });
      }
      spent.set(contender, spent.get(contender) + performance.now() - start);
    }
  }
  const { version, machine } = engine;
  const setting = { engine: engine.name, version, machine, date: new Date().toISOString() };
  const work = { name, title, unit, size, quantity, goals, tolerance, isPartial };
  return { ...work, ...setting, ...compareAnswers(answers, tolerance), contenders, report };
}
