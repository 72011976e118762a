import { build, type Rolldown } from "vite";
import config from "../../vite.config.js";

/** A module and the source that it imports, as one script that defines the global `name`. */
export async function bundle(entry: string, name: string): Promise<string> {
  const built = await build({
    configFile: false,
    logLevel: "silent",
    resolve: config({ command: "build", mode: "production" }).resolve,
    build: { write: false, minify: false, lib: { entry, formats: ["iife"], name } },
  });
  return (built as Rolldown.RolldownOutput[])[0].output[0].code;
}
