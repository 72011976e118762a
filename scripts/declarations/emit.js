// Emits the declarations of each module of src/ to build/types, as users are to see them.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import ts from "typescript";
import { path } from "./entries.js";
import { transformersOf } from "./transformers.js";
import { describe } from "./verify.js";

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** Returns the compiler's errors. It leaves checking the source to `npm run typecheck`. */
export function emit() {
  const { config } = ts.readConfigFile(path("tsconfig.build.json"), ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, path());
  const program = ts.createProgram(fileNames, { ...options, noCheck: true });
  const { diagnostics } = program.emit(undefined, write, undefined, true, transformersOf(program));
  // From in here, "hookwork" is another package.
  write(path("build/types/package.json"), '{ "name": "hookwork-types", "type": "module" }');
  write(path("build/types/node_modules/hookwork/index.d.ts"), 'export * from "../../index.js";');
  return [...errors, ...diagnostics].map(describe);
}
