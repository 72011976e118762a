import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "vite";
import { expect, onTestFinished, test } from "vitest";

test("a container written against the built package gets auto-unlink and queries", async () => {
  const root = join(import.meta.dirname, "../../..");
  const project = mkdtempSync(join(tmpdir(), "hookwork-"));
  onTestFinished(() => rmSync(project, { recursive: true }));
  const installed = join(project, "node_modules/hookwork");
  const outDir = join(installed, "dist");
  await build({ root, mode: "library", logLevel: "silent", build: { outDir } });
  copyFileSync(join(root, "package.json"), join(installed, "package.json"));
  copyFileSync(join(import.meta.dirname, "outsider.js"), join(project, "main.mjs"));

  const output = execFileSync(process.execPath, ["main.mjs"], { cwd: project, encoding: "utf8" });
  expect(JSON.parse(output)).toEqual({
    from: expect.stringContaining("/node_modules/hookwork/dist/index.js"),
    before: { sizes: [1, 2, 0], inside: [1, 2, 3], outside: [4] },
    after: { sizes: [0, 1, 1], inside: [1, 3], outside: [4] },
  });
});
