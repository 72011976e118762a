// Measures one contender of one case. Each gets a process of its own, so that the JIT learns nothing
// from the others. To profile one: node --cpu-prof bench/measure.js CASE CONTENDER
import { measureAllocation } from "./runner/allocation.js";
import { loadCase } from "./runner/catalogue.js";
import { measureContender } from "./runner/sampling.js";

const [name, contender, mode] = process.argv.slice(2);
const definition = await loadCase(name);
const isSmoke = mode === "smoke";

function runReport() {
  if (!isSmoke) return { isMet: definition.report() };
  return Promise.resolve(definition.smoke()).then(() => ({}));
}

const outcome = definition.report
  ? await runReport()
  : await measureContender(definition, contender, { isSmoke, measureAllocation });

// A contender's threads or timers would keep the process alive.
const exit = () => process.exit(0);
if (process.send) process.stdout.write("", () => process.send(outcome, exit));
else process.stdout.write(`${JSON.stringify(outcome)}\n`, exit);
