import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PAGES, parsePage, read, ROOT, type Page } from "./manual.js";

const pageAt = (path: string) => PAGES.find((page) => page.path === path)!;

/** Where each relative link of a page leads, from the project's root. */
const targetsOf = ({ path, links }: Page) =>
  links
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [file, anchor] = link.split("#");
      return { link, anchor, file: file ? posix.join(posix.dirname(path), file) : path };
    });

const brokenLinksOf = (page: Page) =>
  targetsOf(page)
    .filter(({ file, anchor }) => {
      if (!existsSync(join(ROOT, file))) return true;
      return anchor !== undefined && !parsePage(file).anchors.includes(anchor);
    })
    .map(({ link }) => `${page.path}: ${link}`);

test("every relative link leads to a file, and to its heading", () => {
  expect(PAGES.flatMap(brokenLinksOf)).toEqual([]);
});

test("a missing file and a missing heading are both found", () => {
  const page = parsePage("docs/world.md", "[a](gone.md) [`b`](#gone) ![c](../LICENSE) `[d](e)`");
  expect(brokenLinksOf(page)).toEqual(["docs/world.md: gone.md", "docs/world.md: #gone"]);
});

test("the README links to every page", () => {
  const listed = ["README.md", ...targetsOf(pageAt("README.md")).map(({ file }) => file)];
  expect(PAGES.map(({ path }) => path).filter((path) => !listed.includes(path))).toEqual([]);
});

test("every npm script that the manual names exists", () => {
  const { scripts } = JSON.parse(read("package.json"));
  // The tutorial's are those of the reader's own game.
  const pages = PAGES.filter(({ path }) => path !== "docs/tutorial.md");
  const text = pages.map(({ path }) => read(path)).join("\n");
  const named = [...text.matchAll(/npm run (?:--silent )?([\w:]+)/g)].map(([, name]) => name);
  expect(named).toContain("bench");
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
});

test("the page of errors has each code with a cause and a remedy, and no other", () => {
  const [union] = /type ErrorCode =[^;]+;/.exec(read("src/base/errors.ts"))!;
  const codes = [...union.matchAll(/"(\w+)"/g)].map(([, code]) => `\`${code}\``);
  const { rows } = pageAt("docs/errors.md");
  const listed = rows.slice(rows.findIndex((row) => row.join() === "Code,Cause,Remedy") + 1);
  expect(listed.map(([code]) => code).sort()).toEqual(codes.sort());
  expect(listed.filter(([, cause, remedy]) => !cause || !remedy)).toEqual([]);
});
