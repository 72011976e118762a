/** Bundles the soak and the source as one module, which V8 compiles as it does the package. */
import { join } from "node:path";
import { defineConfig } from "vite";

const root = join(import.meta.dirname, "../..");

export default defineConfig({
  root,
  publicDir: false,
  logLevel: "warn",
  resolve: { alias: [{ find: /^hookwork(\/.*|)$/, replacement: join(root, "src$1/index.ts") }] },
  build: {
    ssr: "test/soak/main.ts",
    outDir: "build/soak",
    rolldownOptions: { output: { topLevelVar: false } },
  },
});
