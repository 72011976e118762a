import { closeSync, openSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { HELP, parseFlags, type Flags } from "./flags.js";
import { measure } from "./measure.js";
import { formatReport, progressLine } from "./output.js";

const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

function readFlags(): Flags {
  try {
    return parseFlags(process.argv.slice(2));
  } catch (error) {
    console.error(`sim: ${messageOf(error)}`);
    console.error('"npm run sim -- --help" lists the options.');
    process.exit(2);
  }
}

/** Tries the file at once, without emptying it, so that a wrong path does not cost a long run. */
function traceWriter(name: string): (trace: string) => void {
  // npm runs a script in the package's folder, and says where the user was.
  const path = resolve(process.env.INIT_CWD ?? "", name);
  try {
    closeSync(openSync(path, "a"));
  } catch (error) {
    console.error(`sim: cannot write the trace. ${messageOf(error)}`);
    process.exit(2);
  }
  return (trace) => {
    writeFileSync(path, trace);
  };
}

const flags = readFlags();
if (flags.help) {
  console.log(HELP);
} else {
  const onTrace = flags.trace === undefined ? undefined : traceWriter(flags.trace);
  const report = await measure(flags, progressLine(process.stderr, flags.steps), onTrace);
  console.log(flags.json ? JSON.stringify(report, null, 2) : formatReport(report));
}
