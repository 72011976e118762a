import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildPackage } from "../../support/library.js";

/** The built package, the game, and a module of its kernels, by file name. */
export async function buildGame(): Promise<Record<string, string>> {
  return {
    ...(await buildPackage()),
    "game.js": readFileSync(new URL("game.js", import.meta.url), "utf8"),
    "kernels.js": `
      import { defineKernels } from "./threads.js";
      import { createKernels } from "./game.js";
      const node = globalThis.process?.getBuiltinModule("node:worker_threads");
      const isWorker = node ? !node.isMainThread : !globalThis.document;
      export const others = defineKernels(() => ({ other() {} }));
      export const kernels = defineKernels(createKernels(isWorker, () => process.exit(1)));`,
  };
}

/** Writes files to a new folder. */
export function install(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "hookwork-"));
  const all = { ...files, "package.json": '{ "type": "module" }' };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  return {
    folder,
    urlOf: (name: string) => pathToFileURL(join(folder, name)),
    remove: () => rmSync(folder, { recursive: true }),
  };
}
