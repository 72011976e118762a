import { readFileSync } from "node:fs";
import { expect, test, type Page } from "@playwright/test";
import { EXPECTED } from "../loop/real-run.js";
import { PINNED } from "../math/digest.js";
import { buildLibrary } from "../support/library.js";

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");

const FILES: Record<string, string> = {
  "index.html": "<!doctype html><title>Hookwork</title>",
  "real-run.js": read("../loop/real-run.js"),
  "digest.js": read("../math/digest.js"),
  "report.js": `
    import * as hookwork from "./hookwork.js";
    import { realRun } from "./real-run.js";
    import { digest } from "./digest.js";
    const request = requestAnimationFrame;
    let usesFrames = false;
    globalThis.requestAnimationFrame = (frame) => request((now) => frame(now, (usesFrames = true)));
    export default { run: await realRun(hookwork), usesFrames, hash: digest(hookwork) };`,
  "worker.js": `import report from "./report.js"; postMessage(report);`,
};

const PLACES: Record<string, (page: Page) => Promise<unknown>> = {
  page: (page) => page.evaluate(`import("./report.js").then((module) => module.default)`),
  worker: (page) =>
    page.evaluate(
      () =>
        new Promise((resolve, reject) => {
          const worker = new Worker("worker.js", { type: "module" });
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => reject(new Error(message));
        }),
    ),
};

test.beforeAll(async () => {
  FILES["hookwork.js"] = await buildLibrary();
});

for (const [place, report] of Object.entries(PLACES)) {
  test(`in a ${place}, a loop runs on animation frames, and math has Node's hash`, async ({
    page,
    context,
  }) => {
    await context.route("**/library/*", (route) => {
      const name = route.request().url().split("/").at(-1)!;
      const contentType = name.endsWith(".js") ? "text/javascript" : "text/html";
      return route.fulfill({ contentType, body: FILES[name] });
    });
    await page.goto("/library/index.html");
    expect(await report(page)).toEqual({ run: EXPECTED, usesFrames: true, hash: PINNED });
  });
}
