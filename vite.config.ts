import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig, type ViteUserConfig } from "vitest/config";
import { builtSource } from "./test/support/built-source.js";
import { Sequencer } from "./test/support/sequencer.js";

const path = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** The folders of src/ that are entry points of their own, as `hookwork/threads` is. */
const ENTRIES = ["threads", "overlay", "pixi", "react"];
const DEMOS = ["swarm", "duel", "hooks"];

const sources = (prefix: string): Record<string, string> =>
  Object.fromEntries(ENTRIES.map((name) => [prefix + name, path(`src/${name}/index.ts`)]));

function isCore(id: string): boolean {
  const folder = /^([^/\\.]+)[/\\]/.exec(relative(path("src"), id))?.[1];
  return folder !== undefined && !ENTRIES.includes(folder);
}

/** What a page must be served with to have shared memory. */
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/**
 * The npm package. All but the other entry points is one module, `core.js`, so that the engine sees constants
 * and not imports. `index.js` only names what is public in it.
 */
const library: ViteUserConfig = {
  publicDir: false,
  build: {
    lib: {
      entry: { index: path("src/index.ts"), ...sources("") },
      formats: ["es"],
    },
    target: "es2022",
    minify: false,
    rolldownOptions: {
      external: ["pixi.js", "react", "stats.js"],
      output: {
        // V8 folds a top-level `const` into optimised code, but loads a `var` each time.
        topLevelVar: false,
        chunkFileNames: "[name].js",
        minifyInternalExports: false,
        codeSplitting: { groups: [{ name: "core", test: isCore }] },
      },
    },
    sourcemap: true,
  },
};

/** Tests make much garbage, and meet so many shapes that V8 spends a third of the run compiling. */
const QUICK_V8 = ["--max-semi-space-size=64", "--max-inlined-bytecode-size-cumulative=150"];

const resolve = { alias: { ...sources("hookwork/"), hookwork: path("src/index.ts") } };

/** The demos and the tests, which both import the source by the package's name. */
const site = (mode: string): ViteUserConfig => ({
  root: path("demos"),
  appType: "mpa",
  base: "./",
  publicDir: path("public"),
  cacheDir: path("node_modules/.vite"),
  resolve,
  plugins: [builtSource({ ...library, resolve })],
  server: { headers },
  preview: { headers },
  build: {
    outDir: path("build/site"),
    emptyOutDir: true,
    // Pixi alone is over the default limit of 500 kB.
    chunkSizeWarningLimit: 800,
    rolldownOptions: {
      input: ["", ...DEMOS.map((name) => `${name}/`)].map((at) => path(`demos/${at}index.html`)),
    },
  },
  test: {
    root: path("."),
    include: ["test/**/*.test.{ts,tsx}"],
    testTimeout: 60_000,
    // The library keeps no state outside a World, so test files can share a worker and its JIT.
    isolate: false,
    maxWorkers: "100%",
    execArgv: mode === "test" ? QUICK_V8 : [],
    sequence: { sequencer: Sequencer },
    typecheck: {
      include: ["test/types/*.test-d.ts"],
      tsconfig: "test/types/tsconfig.json",
    },
    coverage: {
      include: ["src/**"],
      reporter: ["text-summary", "html", "json"],
      thresholds: { branches: 95 },
    },
  },
});

export default defineConfig(({ mode }) => (mode === "library" ? library : site(mode)));
