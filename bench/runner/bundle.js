// Bundles a program against the built package, with Vite.
import { fileURLToPath } from "node:url";
import { build } from "vite";

const ENTRY = "\0program";

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Gives a Map from the name of each module to its text. The entry is `main.js`. */
export async function bundle(program, { minify, plugins = [] }) {
  const entry = {
    name: "program",
    resolveId: (id) => (id === ENTRY ? id : undefined),
    load: (id) => (id === ENTRY ? program : undefined),
  };
  const alias = {
    "hookwork/threads": projectPath("dist/threads.js"),
    hookwork: projectPath("dist/index.js"),
  };
  const { output } = await build({
    configFile: false,
    root: projectPath("bench"),
    base: "./",
    logLevel: "silent",
    plugins: [entry, ...plugins],
    resolve: { alias },
    build: {
      write: false,
      minify,
      target: "es2022",
      modulePreload: false,
      rolldownOptions: {
        input: ENTRY,
        preserveEntrySignatures: "allow-extension",
        // A module's `const` stays one, as it is in Node: V8 folds it, but loads a `var` each time.
        output: { entryFileNames: "main.js", topLevelVar: false },
      },
    },
  });
  return new Map(output.map(({ fileName, code, source }) => [fileName, code ?? source]));
}
