import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./demo-page.js";

const SITE = join(import.meta.dirname, "../../build/site");
const BASE = "/games/hookwork/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Each demo's folder, and how a page reads the tick of its world. */
const DEMOS = {
  Swarm: ["swarm/", "window.swarm?.scene.world.tick"],
  Duel: ["duel/", "window.duelDemo?.duel.sides[0].scene.world.tick"],
  Hooks: ["hooks/", "window.hooks?.game?.scene.world.tick"],
  Particles: ["", "window.demo?.simulation.world.tick"],
};

/** A static host: files under one path, and no header but their type. */
const host = createServer(({ url = "" }, response) => {
  const path = new URL(url, "http://host").pathname.replace(/\/$/, "/index.html");
  const refuse = () => response.writeHead(404).end();
  if (!path.startsWith(BASE)) return refuse();
  readFile(join(SITE, path.slice(BASE.length))).then(
    (body) => response.writeHead(200, { "Content-Type": TYPES[extname(path)] }).end(body),
    refuse,
  );
});

let root: string;
test.beforeAll(async () => {
  await once(host.listen(0, "127.0.0.1"), "listening");
  root = `http://127.0.0.1:${(host.address() as AddressInfo).port}${BASE}`;
});
test.afterAll(() => {
  host.close();
  host.closeAllConnections();
});

test("on a static host under a sub-path, every demo runs and links to the others", async ({
  page,
}) => {
  const failures: string[] = [];
  page.on("requestfailed", (request) => failures.push(request.url()));
  page.on("response", (response) => response.status() >= 400 && failures.push(response.url()));
  await page.goto(`${root}?count=200&threads=2`);
  await expect(page.locator("#threads-note")).toContainText("not cross-origin isolated");

  const links = page.getByRole("navigation", { name: "Demos" }).getByRole("link");
  const addresses = Object.values(DEMOS).map(([folder]) => root + folder);
  for (const [name, [folder, tick]] of Object.entries(DEMOS)) {
    await links.getByText(name).click();
    await expect(page).toHaveURL(root + folder);
    await page.waitForFunction(`${tick} > 1`);
    await expect(page.getByRole("button", { name: "Open the profiler" })).toBeInViewport();
    await expect(links.and(page.locator("[aria-current]"))).toHaveText(name);
    const targets = await links.evaluateAll((all: HTMLAnchorElement[]) => all.map((a) => a.href));
    expect(targets.sort()).toEqual(addresses.sort());
    // A browser without a window does not ask for the icon by itself.
    await page.evaluate(`fetch(document.querySelector("[rel=icon]").href).then((r) => r.text())`);
    await page.waitForLoadState("networkidle");
  }
  expect(failures).toEqual([]);
});

test("without WebGL, every demo says so, and still links to the others", async ({ page }) => {
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(root);
  for (const [name, [folder]] of Object.entries(DEMOS)) {
    await page.getByRole("link", { name }).click();
    await expect(page).toHaveURL(root + folder);
    await expect(page.getByRole("alert")).toContainText("This page needs WebGL");
    await expect(page.getByRole("button")).toHaveCount(0);
  }
});
