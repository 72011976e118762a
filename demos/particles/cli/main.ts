import { HELP, parseFlags, type Flags } from "./flags.js";
import { measure } from "./measure.js";
import { formatReport, progressLine } from "./output.js";

function readFlags(): Flags {
  try {
    return parseFlags(process.argv.slice(2));
  } catch (error) {
    console.error(`sim: ${error instanceof Error ? error.message : String(error)}`);
    console.error('"npm run sim -- --help" lists the options.');
    process.exit(2);
  }
}

const flags = readFlags();
if (flags.help) {
  console.log(HELP);
} else {
  const report = await measure(flags, progressLine(process.stderr, flags.steps));
  console.log(flags.json ? JSON.stringify(report, null, 2) : formatReport(report));
}
