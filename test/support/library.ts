import { join } from "node:path";
import { build, type Rolldown } from "vite";

/** The text of the built package, which is one module. */
export async function buildLibrary(): Promise<string> {
  const root = join(import.meta.dirname, "../..");
  const built = await build({ root, mode: "library", logLevel: "silent", build: { write: false } });
  return (built as Rolldown.RolldownOutput[])[0].output[0].code;
}
