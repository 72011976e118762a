import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { expect, test } from "vitest";

const source = fileURLToPath(new URL("../../src/", import.meta.url));
const OPTIONAL =
  /^(?!base|algorithms|world)|^world\/(fields\/(?!field|numbers)|components\/accessors|queries\/target|\w+\/target)/;

test("a program that uses only World is bundled without the optional features", async () => {
  const program = `import { World } from ${JSON.stringify(`${source}index.ts`)}; new World().step(1);`;
  const result = await build({
    configFile: false,
    logLevel: "silent",
    plugins: [
      {
        name: "program",
        resolveId: (id) => (id === "program" ? id : undefined),
        load: (id) => (id === "program" ? program : undefined),
      },
    ],
    build: { write: false, minify: false, rolldownOptions: { input: "program" } },
  });
  const kept = Object.entries("output" in result ? result.output[0].modules : {})
    .filter(([id, module]) => id !== "program" && module.renderedLength > 0)
    .map(([id]) => id.split("/src/").at(-1) ?? id);
  expect(kept).toContain("world/world.ts");
  expect(kept.filter((path) => OPTIONAL.test(path))).toEqual([]);
});

test("no class of the loop, the math or the tasks has a static block, which esbuild would keep in every bundle", () => {
  const offenders = readdirSync(source, { recursive: true, encoding: "utf8" })
    .filter((path) => /^(loop|math|tasks).*\.ts$/.test(path))
    .filter((path) => readFileSync(source + path, "utf8").includes("static {"));
  expect(offenders).toEqual([]);
});
