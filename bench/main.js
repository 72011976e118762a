// Runs the benchmark cases, and prints each result beside its target.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { caseNames } from "./runner/catalogue.js";
import { median } from "./statistics.js";

const ROUNDS = 5;
const names = caseNames();
const MEASURE = fileURLToPath(new URL("measure.js", import.meta.url));

/** Each contender's results, from rounds that take turns, so that noise falls on all alike. */
function measure(name, contenders) {
  const results = contenders.map(() => []);
  const answers = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    contenders.forEach((contender, i) => {
      const output = execFileSync(process.execPath, ["--expose-gc", MEASURE, name, contender]);
      const { value, answer, skipped } = JSON.parse(output);
      if (skipped) return void (results[i].skipped = skipped);
      results[i].push(value);
      answers.add(answer);
    });
  }
  if (answers.size !== 1)
    throw new Error(`${name}: the answers differ: ${[...answers].join("; ")}`);
  return results;
}

const figure = (value) => String(Number(value.toPrecision(3)));

function judge({ faster, within, bytes, nanoseconds }, [ours, theirs]) {
  if (nanoseconds) return [ours < nanoseconds, `target: under ${nanoseconds} ns`];
  if (bytes) return [ours < bytes, `target: under ${bytes} bytes`];
  if (faster)
    return [theirs / ours >= faster, `${figure(theirs / ours)}x as fast, target: ${faster}x`];
  return [ours / theirs <= within, `${figure(ours / theirs)}x the time, target: within ${within}x`];
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : names;
if (!chosen.every((name) => names.includes(name))) {
  console.error(`Usage: npm run bench -- [case ...]\nCases: ${names.join(", ")}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
console.log(`Median of ${ROUNDS} processes (lowest to highest)`);
for (const name of chosen) {
  const { title, unit, contenders, target, report } = await import(`./cases/${name}.js`);
  console.log(`\n${title} [${name}]`);
  if (report) {
    if (!report()) process.exitCode = 1;
    continue;
  }
  const results = measure(name, Object.keys(contenders));
  Object.keys(contenders).forEach((contender, i) => {
    if (results[i].skipped) return console.log(`  ${contender.padEnd(14)}${results[i].skipped}`);
    const value = `${figure(median(results[i]))} ${target?.bytes ? "bytes" : "ns"} per ${unit}`;
    const range = `${figure(Math.min(...results[i]))} to ${figure(Math.max(...results[i]))}`;
    console.log(`  ${contender.padEnd(14)}${value} (${range})`);
  });
  const all = Object.keys(contenders);
  const valueOf = (contender) => median(results[all.indexOf(contender)]);
  [target ?? []].flat().forEach(({ of = all[0], against = all.slice(1), ...goal }) => {
    const rivals = [against].flat().map(valueOf).filter(Number.isFinite);
    if (rivals.length === 0 && (goal.faster || goal.within)) return;
    const [isMet, verdict] = judge(goal, [valueOf(of), Math.min(...rivals)]);
    console.log(`  ${isMet ? "met" : "MISSED"}: ${verdict}`);
    if (!isMet) process.exitCode = 1;
  });
}
