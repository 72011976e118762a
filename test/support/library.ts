import { join } from "node:path";
import { build, type BuildOptions, type Rolldown } from "vite";

const root = join(import.meta.dirname, "../..");

/** An alias that takes "hookwork" and its other entry points from src/. */
export const FROM_SOURCE = { find: /^hookwork(\/.*|)$/, replacement: `${root}/src$1/index.ts` };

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

/** The text of the module `entry` with all that it imports, "hookwork" being taken from src/. */
export async function bundleForNode(entry: string): Promise<string> {
  const { output } = (await build({
    configFile: false,
    logLevel: "error",
    publicDir: false,
    resolve: { alias: [FROM_SOURCE] },
    build: { ssr: entry, write: false, minify: false, target: "es2022" },
  })) as Rolldown.RolldownOutput;
  return output[0].code;
}
