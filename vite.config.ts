import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig, type ViteUserConfig } from "vitest/config";

const path = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const isCore = (id: string): boolean => /^(?!threads)[^/\\.]+[/\\]/.test(relative(path("src"), id));

/** What a page must be served with to have shared memory. */
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/**
 * The npm package. All but the threads is one module, `core.js`, so that the engine sees constants
 * and not imports. `index.js` only names what is public in it.
 */
const library: ViteUserConfig = {
  publicDir: false,
  build: {
    lib: {
      entry: { index: path("src/index.ts"), threads: path("src/threads/index.ts") },
      formats: ["es"],
    },
    target: "es2022",
    minify: false,
    rolldownOptions: {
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

/** The demo page and the tests, which both import the source by the package's name. */
const site: ViteUserConfig = {
  root: path("demos/particles"),
  base: "./",
  publicDir: path("public"),
  cacheDir: path("node_modules/.vite"),
  resolve: {
    alias: { "hookwork/threads": path("src/threads/index.ts"), hookwork: path("src/index.ts") },
  },
  server: { headers },
  preview: { headers },
  // Pixi alone is over the default limit of 500 kB.
  build: { outDir: path("build/site"), emptyOutDir: true, chunkSizeWarningLimit: 800 },
  test: {
    root: path("."),
    include: ["test/**/*.test.ts"],
    testTimeout: 60_000,
    // The library keeps no state outside a World, so test files can share a worker and its JIT.
    isolate: false,
    maxWorkers: "100%",
    typecheck: {
      enabled: true,
      include: ["test/types/*.test-d.ts"],
      tsconfig: "test/types/tsconfig.json",
    },
    coverage: { include: ["src/**"] },
  },
};

export default defineConfig(({ mode }) => (mode === "library" ? library : site));
