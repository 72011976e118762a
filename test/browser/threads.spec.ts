import { expect, type Page } from "@playwright/test";
import { buildGame } from "../threads/pool/package.js";
import { test } from "./demo-page.js";

const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

let files: Record<string, string>;
test.beforeAll(async () => {
  files = {
    ...(await buildGame()),
    "index.html": "<!doctype html><title>Hookwork</title>",
    "main.js": `
      import * as hookwork from "./index.js";
      import { WorkerPool } from "./threads.js";
      import { createGame, play, runTogether } from "./game.js";
      import { kernels } from "./kernels.js";
      export async function report({ kernel, threads = 2, timeout = 60000, url = "kernels.js" }) {
        const game = createGame(hookwork);
        let pool;
        try {
          const options = { url, bindings: game.bindings, threads, timeout };
          pool = await WorkerPool.create(game.world, kernels, options);
          if (kernel) runTogether(game, pool, kernel);
          const checksum = play(hookwork, game, pool);
          return { checksum, threads: pool.threads, reason: pool.fallback?.reason };
        } catch ({ code, message }) {
          return { code, message };
        } finally {
          pool?.close();
        }
      }`,
  };
});

async function openGame(page: Page, headers: Record<string, string>) {
  await page.context().route("**/game/*", (route) => {
    const name = route.request().url().split("/").at(-1)!;
    const contentType = name.endsWith(".js") ? "text/javascript" : "text/html";
    return route.fulfill({
      contentType,
      headers,
      status: files[name] ? 200 : 404,
      body: files[name],
    });
  });
  await page.goto("/game/index.html");
  return (options: object) =>
    page.evaluate<Record<string, unknown>>(
      `import("./main.js").then((main) => main.report(${JSON.stringify(options)}))`,
    );
}

test("workers give the result of one thread, as does a page that is not isolated", async ({
  context,
}) => {
  const isolated = await openGame(await context.newPage(), ISOLATION);
  const { checksum } = await isolated({ threads: 1 });
  expect(checksum).toEqual(expect.any(Number));
  expect(await isolated({ threads: 3 })).toEqual({ checksum, threads: 3 });
  const plain = await openGame(await context.newPage(), {});
  expect(await plain({ threads: 3 })).toEqual({ checksum, threads: 1, reason: "not-isolated" });
});

test("a worker that throws, hangs or does not load is an error, and the page goes on", async ({
  page,
}) => {
  const report = await openGame(page, ISOLATION);
  for (const [options, code, mention] of [
    [{ kernel: "failInWorker" }, "KERNEL_FAILED", '"failInWorker"'],
    [{ kernel: "hang", timeout: 100 }, "KERNEL_TIMEOUT", '"hang"'],
    [{ url: "absent.js" }, "KERNEL_FAILED", "absent.js"],
  ] as const) {
    expect(await report(options)).toEqual({ code, message: expect.stringContaining(mention) });
  }
});

const threadsOf = (page: Page) => () => page.evaluate(() => window.demo.threads.pool?.threads);

test("the demo runs the same on the threads that its menu chooses", async ({ demo, page }) => {
  await demo.openPaused("?count=2000&threads=1");
  const positions = async () => {
    await demo.run(60);
    return page.evaluate(() => [...window.demo.simulation.Position.x]);
  };
  const alone = await positions();
  await demo.press("Reset");
  await page.getByLabel("Threads").selectOption("2");
  await expect.poll(threadsOf(page)).toBe(2);
  expect(await positions()).toEqual(alone);
  expect(page.url()).toContain("threads=2");
  await expect(page.locator("#threads-note")).toBeHidden();
});

test("without isolation, the demo says why it has one thread", async ({ demo, page }) => {
  await page.route(/\?count/, async (route) =>
    route.fulfill({ contentType: "text/html", body: await (await route.fetch()).text() }),
  );
  await demo.open("?count=500&threads=2");
  await expect(page.locator("#threads-note")).toContainText("not cross-origin isolated");
  await demo.run(5);
  expect(await threadsOf(page)()).toBe(1);
});
