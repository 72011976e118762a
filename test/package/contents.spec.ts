import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { npm } from "./commands.js";
import { CHECKOUT, place } from "./places.js";

/** The text of each file of an installed package, by its path. */
function filesFrom(source: string): Record<string, string> {
  const folder = place(source, "node_modules/hookwork");
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path), "utf8")]),
  );
}

const tarball = () => place("hookwork/hookwork.tgz");

test("the tarball holds the build, the manual, the starter and the licence, in under 1.2 MB", () => {
  const isBuiltOrPage = (path: string) =>
    /^(dist\/.+\.(js|js\.map|d\.ts)|docs\/.+\.md)$/.test(path);
  const others = Object.keys(filesFrom("tarball")).filter((path) => !isBuiltOrPage(path));
  expect(others.sort()).toEqual([
    ...["CONTRIBUTING.md", "LICENSE", "README.md", "docs/performance.svg", "docs/tutorial.png"],
    "package.json",
    ...["index.html", "package.json", "src/main.ts", "tsconfig.json"].map((at) => `starter/${at}`),
  ]);
  expect(statSync(tarball()).size).toBeLessThan(1_200_000);
});

test("the installed README's links lead to files, but for the large pictures of the demos", () => {
  const folder = place("tarball", "node_modules/hookwork");
  const links = readFileSync(join(folder, "README.md"), "utf8").matchAll(/]\(([^:#)]+)[#)]/g);
  const missing = [...links].map(([, path]) => path).filter((at) => !existsSync(join(folder, at)));
  expect(missing).toEqual(["docs/hooks.png", "docs/screenshot.jpg", "docs/swarm.jpg"]);
});

test("git gives the same files as the tarball", () => {
  const [git, packed] = [filesFrom("git"), filesFrom("tarball")];
  expect(Object.keys({ ...git, ...packed }).filter((at) => git[at] !== packed[at])).toEqual([]);
});

test("each source map that a file names is shipped, with its sources inside", () => {
  const files = filesFrom("tarball");
  const maps = Object.entries(files)
    .filter(([path]) => !path.endsWith(".map"))
    .flatMap(([, text]) => /^\/\/# sourceMappingURL=(.+)$/m.exec(text)?.[1] ?? []);
  expect(maps).toContain("core.js.map");
  for (const name of maps) {
    const { sources, sourcesContent } = JSON.parse(files[`dist/${name}`]);
    const original = (path: string) => place("hookwork/dist", path);
    const isWrong = (path: string, i: number) =>
      !existsSync(original(path)) || readFileSync(original(path), "utf8") !== sourcesContent[i];
    expect(sources.filter(isWrong)).toEqual([]);
  }
});

test("publint finds nothing", () => {
  expect(npm(CHECKOUT, "exec", "--no", "--", "publint", tarball(), "--strict")).toContain(
    "All good!",
  );
});

test("are-the-types-wrong finds nothing for an ES module", () => {
  const args = [tarball(), "--profile", "esm-only", "--no-definitely-typed"];
  expect(npm(CHECKOUT, "exec", "--no", "--", "attw", ...args)).toContain("hookwork/threads");
});
