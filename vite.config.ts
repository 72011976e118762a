import { fileURLToPath } from "node:url";
import { defineConfig, type ViteUserConfig } from "vitest/config";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** The npm package. One module, so that the engine sees constants and not imports. */
const library: ViteUserConfig = {
  publicDir: false,
  build: {
    lib: { entry: path("src/index.ts"), formats: ["es"], fileName: "index" },
    target: "es2022",
    minify: false,
    // V8 folds a top-level `const` into optimised code, but loads a `var` each time.
    rolldownOptions: { output: { topLevelVar: false } },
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
