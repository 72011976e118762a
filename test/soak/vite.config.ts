/** Bundles the soak and the source as one module, which V8 compiles as it does the package. */
import { join } from "node:path";
import { defineConfig } from "vite";
import { FROM_SOURCE } from "../support/library.js";

const root = join(import.meta.dirname, "../..");

export default defineConfig({
  root,
  publicDir: false,
  logLevel: "warn",
  resolve: { alias: [FROM_SOURCE] },
  build: {
    ssr: "test/soak/main.ts",
    outDir: "build/soak",
    rolldownOptions: { output: { topLevelVar: false } },
  },
});
