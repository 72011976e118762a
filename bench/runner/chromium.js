// The engine that gives each job a fresh browser context, and so a renderer process of its own.
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "@playwright/test";
import { tsImport } from "tsx/esm/api";
import { describeMachine, JOB_LIMIT_MS } from "./engine.js";
import { UsageError } from "./flags.js";
import { buildPage } from "./page.js";

/** Without these the clock ticks in steps of 100 µs, and there is no shared memory. */
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

async function launch() {
  const { findChromium } = await tsImport("../../test/browser/find-chromium.ts", import.meta.url);
  try {
    const args = ["--disable-background-networking", "--disable-gpu"];
    return await chromium.launch({ executablePath: findChromium(), args });
  } catch (error) {
    throw new UsageError(error.message);
  }
}

async function serve(files) {
  const server = createServer(({ url }, response) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(files.has(url) ? 200 : 404, { ...ISOLATION, "Content-Type": type });
    response.end(files.get(url));
  });
  await once(server.listen(Number(process.env.PREVIEW_PORT ?? 0), "127.0.0.1"), "listening");
  return server;
}

export async function openChromium() {
  const browser = await launch();
  const files = new Map([["/", "<!doctype html><title>Hookwork benchmark</title>"]]);
  const server = await serve(files);

  async function run({ name, contender, isSmoke }) {
    const entry = `/${name}/main.js`;
    if (!files.has(entry)) {
      for (const [file, text] of await buildPage(name)) files.set(`/${name}/${file}`, text);
    }
    const context = await browser.newContext();
    const reason = `It was stopped after ${JOB_LIMIT_MS / 1000} s.`;
    const timer = setTimeout(() => context.close({ reason }), JOB_LIMIT_MS);
    try {
      const page = await context.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      return await page.evaluate(
        async ([entry, contender, isSmoke]) => {
          if (!globalThis.crossOriginIsolated) throw new Error("The page is not isolated.");
          return (await import(entry)).measure(contender, { isSmoke });
        },
        [entry, contender, isSmoke],
      );
    } finally {
      clearTimeout(timer);
      await context.close();
    }
  }

  return {
    name: "Chromium",
    version: `Chromium ${browser.version()}`,
    machine: describeMachine(),
    lanes: 1,
    run,
    async close() {
      await browser.close();
      server.close();
    },
  };
}
