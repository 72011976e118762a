// Writes one file of declarations for each entry point to dist/, and a report of each to build/api/.
// With --accept, the reports also replace those in api/, which CI compares them with.
import { cpSync, rmSync } from "node:fs";
import { emit } from "./emit.js";
import { path } from "./entries.js";
import { rollUp } from "./roll-up.js";
import { verify } from "./verify.js";

function stopAt(faults) {
  if (faults.length === 0) return;
  console.error(faults.join("\n"));
  process.exit(1);
}

for (const folder of ["build/types", "build/api"]) {
  rmSync(path(folder), { recursive: true, force: true });
}
stopAt(emit());
stopAt(rollUp());
stopAt(verify());

if (process.argv.includes("--accept")) cpSync(path("build/api"), path("api"), { recursive: true });
