import { join } from "node:path";
import { build, type BuildOptions, type Rolldown } from "vite";

const root = join(import.meta.dirname, "../..");

async function buildModules(options: BuildOptions): Promise<Record<string, string>> {
  const config = { root, mode: "library", build: { write: false, ...options } };
  const [{ output }] = (await build({
    ...config,
    logLevel: "silent",
  })) as Rolldown.RolldownOutput[];
  const chunks = output.filter((file) => file.type === "chunk");
  return Object.fromEntries(chunks.map(({ fileName, code }) => [fileName, code]));
}

/** The text of each module of the built package, by its file's name. */
export const buildPackage = () => buildModules({});

/** The text of "hookwork" without its other entry points, as one module. */
export async function buildLibrary(): Promise<string> {
  const modules = await buildModules({
    lib: { entry: join(root, "src/index.ts"), fileName: "index" },
    rolldownOptions: { output: { codeSplitting: false } },
  });
  return modules["index.js"];
}
