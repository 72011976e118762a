import { readFileSync } from "node:fs";
import { expect, test, type Page } from "@playwright/test";
import { buildPackage } from "../support/library.js";

const MARKUP = `<img src=x onerror="document.title='run'">`;
const POLICY = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'";

const HOSTILE = `
  html { font-size: 40px; direction: rtl; }
  *, hookwork-overlay {
    color: red !important; font: italic 30px serif !important; letter-spacing: 5px !important;
    text-transform: uppercase !important; direction: rtl !important; visibility: hidden !important;
    pointer-events: none !important; cursor: wait !important; --text: red !important;
    writing-mode: vertical-rl !important;
  }
  hookwork-overlay, button, canvas { display: none !important; opacity: 0 !important; }
  *::before { content: "junk" !important; }`;

/** 300 frames on a made-up clock, of which frame 150 is slow. `window.game` lets a test look inside. */
const GAME = `
  import { List, str, u8, World } from "./index.js";
  import { mountOverlay, Recorder, Span } from "./overlay.js";
  const markup = ${JSON.stringify(MARKUP)};
  export function start({ isLive, ...options }) {
    const world = new World();
    const Unit = world.component("Unit", { hp: u8(30), [markup]: str(markup) });
    const list = new List(world, markup);
    world.spawnMany(3, world.prefab(Unit, world.component(markup + "!"), list));
    let time = 0;
    world.system("move", () => void (time += 4));
    world.system(markup, () => void (time += world.tick === 151 ? 30 : 1));
    const recorder = isLive ? undefined : new Recorder(world, { now: () => time });
    for (let i = 0; i < 300; i++) world.step(1);
    const draw = new Span(world, "draw");
    const frame = () => (world.step(1), draw.begin(), draw.end(), requestAnimationFrame(frame));
    if (isLive) frame();
    const heard = [];
    for (const type of ["keydown", "keyup", "pointerdown", "click"]) {
      addEventListener(type, (event) => heard.push(event.key ?? type));
    }
    const parent = options.parent && document.querySelector(options.parent);
    window.game = { Unit, heard, unmount: mountOverlay(world, { ...options, parent, recorder }) };
  }`;

test.use({ deviceScaleFactor: 1 });

let modules: Record<string, string>;
let faults: string[];

test.beforeAll(async () => {
  modules = await buildPackage();
});
test.afterEach(() => expect(faults).toEqual([]));

async function open(page: Page, options = {}, { hasStats = true, policy = "" } = {}) {
  const stats = new URL("../../node_modules/stats.js/src/Stats.js", import.meta.url);
  const files: Record<string, string> = {
    ...modules,
    "overlay.js": modules["overlay.js"].replace(`import("stats.js")`, (bare) =>
      hasStats ? `import("./stats.js")` : bare,
    ),
    "stats.js": readFileSync(stats, "utf8"),
    "game.js": GAME,
    "index.html": `<!doctype html><meta name="viewport" content="width=device-width">
      <title>Game</title><main><button>Play</button><input aria-label="Chat"></main>`,
  };
  faults = [];
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
  await page.route("**/overlay/*", (route) => {
    const name = route.request().url().split("/").at(-1)!;
    const type = name.endsWith(".js") ? "text/javascript" : "text/html";
    const headers = policy ? { "Content-Security-Policy": policy } : undefined;
    return route.fulfill({ contentType: `${type}; charset=utf-8`, headers, body: files[name] });
  });
  await page.goto("/overlay/index.html");
  await page.evaluate(`import("./game.js").then(({ start }) => start(${JSON.stringify(options)}))`);
}

const box = async (page: Page, selector: string) => (await page.locator(selector).boundingBox())!;

/** Every computed property of each element. */
const stylesOf = (page: Page, selector: string) =>
  page.locator(selector).evaluateAll((elements) =>
    elements.map((element) => {
      const style = getComputedStyle(element);
      return Array.from(style, (name) => `${name}: ${style.getPropertyValue(name)}`);
    }),
  );

test("under a strict policy it is styled, plots with stats.js and shows markup as text", async ({
  page,
}) => {
  await open(page, {}, { policy: POLICY });
  await expect(page.locator(".panel")).toHaveCSS("width", "420px");
  await expect(page.locator(".plot canvas")).toHaveCount(3);
  await expect(page.getByRole("rowheader", { name: MARKUP })).toBeVisible();
  await expect(page.locator(".swatch").first()).not.toHaveCSS(
    "background-color",
    "rgba(0, 0, 0, 0)",
  );
  await page.getByRole("tab", { name: "Containers" }).click();
  await page.getByRole("button", { name: MARKUP }).click();
  await page.getByRole("button", { name: "#2" }).click();
  await expect(page.getByRole("textbox", { name: `Unit.${MARKUP}` })).toHaveValue(MARKUP);
  await expect(page.locator("img")).toHaveCount(0);
  await expect(page).toHaveTitle("Game");
});

test("without stats.js it records a running game, and saves a trace of it", async ({ page }) => {
  await open(page, { isLive: true }, { hasStats: false, policy: POLICY });
  await expect(page.getByRole("rowheader", { name: "draw" })).toBeVisible();
  await expect(page.locator(".meter b").first()).toHaveText(/^\d/);
  await expect(page.locator(".plot canvas")).toHaveCount(0);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save trace" }).click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/^hookwork-trace-\d+\.json$/);
  const { traceEvents } = JSON.parse(readFileSync(await download.path(), "utf8"));
  const names = traceEvents.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["move", MARKUP, "draw"]));
});

test("it takes none of a hostile page's styles, and gives the page none of its own", async ({
  page,
}) => {
  await open(page, {}, { hasStats: false });
  const inside = ".panel, .panel h3, .panel button, .timings th, .graph canvas";
  const outside = "html, body, main, main *";
  const [overlay, game] = [await stylesOf(page, inside), await stylesOf(page, outside)];
  const place = await box(page, ".panel");
  const hostile = await page.addStyleTag({ content: HOSTILE });
  expect(await stylesOf(page, inside)).toEqual(overlay);
  expect(await box(page, ".panel")).toEqual(place);
  await hostile.evaluate((style) => style.remove());
  await page.evaluate("game.unmount()");
  expect(await stylesOf(page, outside)).toEqual(game);
});

test("the graph stacks systems in their colours, and a click near a spike picks it", async ({
  page,
}) => {
  await open(page);
  const colours = await page
    .locator(".swatch")
    .evaluateAll((all) => all.map((s) => s.style.backgroundColor));
  // The scale is 40 ms. In the middle column, "move" reaches 4 ms and the other system 34.
  const pixels = await page.locator(".graph canvas").evaluate((canvas: HTMLCanvasElement) =>
    [2, 30].map((ms) => {
      const [x, y] = [Math.round(canvas.width / 2), canvas.height * (1 - ms / 40)];
      return `rgb(${canvas.getContext("2d")!.getImageData(x, y, 1, 1).data.slice(0, 3).join(", ")})`;
    }),
  );
  expect(pixels).toEqual(colours.slice(0, 2));
  const { x, y, width } = await box(page, ".graph");
  await page.mouse.click(x + width / 2 + 3, y + 50);
  await expect(page.locator(".picked h3")).toHaveText("Frame 150: 34.0 ms, 17.3 ms over budget");
  await page.mouse.down();
  await page.mouse.move(0, y + 50);
  await expect(page.locator(".picked h3")).toHaveText("Frame 0: 5.00 ms");
});

test("it can be worked by keyboard alone, and the game hears none of that", async ({ page }) => {
  await open(page, { open: false });
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Shift+F2");
  await expect(page.getByRole("tab", { name: "Timing" })).toBeFocused();
  await page.evaluate("game.heard.length = 0");
  await press("Tab", "Home", "ArrowRight");
  await expect(page.locator(".picked h3")).toContainText("Frame 1:");
  await press("Tab", "Tab", "Enter");
  await expect(page.locator(".picked h3")).toContainText("Frame 150:");
  await press("Shift+Tab", "Shift+Tab", "Shift+Tab", "End", "Tab", "1", "Enter");
  await press("Tab", "Tab", "Enter", "Enter");
  await expect(page.getByRole("heading", { name: "Entity #3" })).toBeFocused();
  await press("Tab", "Tab", "ControlOrMeta+a", "7", "Enter");
  expect(await page.evaluate("[game.Unit.hp[3], game.heard]")).toEqual([7, []]);

  await press("Escape");
  await page.evaluate("game.heard.length = 0");
  await page.getByRole("tab", { name: "Timing" }).click();
  await press("w");
  expect(await page.evaluate("game.heard")).toEqual(["w", "w"]);
  await press("F2");
  await expect(page.locator(".panel")).toBeHidden();
  await page.getByLabel("Chat").press("F2");
  await expect(page.locator(".panel")).toBeHidden();
});

test("it keeps to a corner of its parent, and its tabs stay put at the bottom", async ({
  page,
}) => {
  await open(page, { parent: "main", corner: "bottom-right" });
  await page.addStyleTag({ content: "main { position: fixed; inset: 20px 100px 60px 0; }" });
  expect(await box(page, ".panel")).toEqual({ x: 192, y: 28, width: 420, height: 384 });
  const tabs = await box(page, ".tabs");
  await page.getByRole("tab", { name: "Containers" }).click();
  expect(await box(page, ".tabs")).toEqual(tabs);
});

test.describe("on a small phone", () => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });

  test("it works by touch, and nothing is wider than the screen", async ({ page }) => {
    await open(page, { open: false });
    const expectToFit = async () => {
      const { x, width } = await box(page, ".panel");
      expect([x, width]).toEqual([8, 344]);
      const spills = (all: Element[]) =>
        all.filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.textContent);
      expect(await page.locator("header, .meter, .body, td, thead th").evaluateAll(spills)).toEqual(
        [],
      );
    };
    await page.getByRole("button", { name: "Open the profiler" }).tap();
    await page.getByRole("slider").tap({ position: { x: 168, y: 50 } });
    await expect(page.locator(".picked h3")).toContainText("Frame 150:");
    await expectToFit();
    await page.getByRole("tab", { name: "Containers" }).tap();
    await expectToFit();
    await page.getByRole("button", { name: MARKUP }).tap();
    await page.getByRole("button", { name: "#2" }).tap();
    await expectToFit();
    await page.getByRole("button", { name: "Close the profiler" }).tap();
    await expect(page.locator(".panel")).toBeHidden();
  });
});
