import { expect, type Page } from "@playwright/test";
import type {} from "../../demos/duel/page/main.js";
import { test } from "./demo-page.js";

async function open(page: Page, search: string): Promise<void> {
  await page.goto(`/duel/${search}`);
  await page.waitForFunction(() => "duelDemo" in window);
}

/** Holds the game still, but for these steps, however slowly the page draws. */
function run(page: Page, steps: number): Promise<void> {
  return page.evaluate((count) => {
    window.duelDemo.loop.pause();
    for (let i = 0; i < count; i++) window.duelDemo.loop.step();
  }, steps);
}

/** Starts a game with no frame between, and runs it until the ships may move. */
async function begin(page: Page): Promise<void> {
  await page.evaluate(() => {
    document.getElementById("play")!.click();
    window.duelDemo.loop.pause();
  });
  await run(page, 76);
}

/** A player's ship, as the other player's world has it. */
function shipOf(page: Page, player: number) {
  return page.evaluate((whose) => {
    const { Body, Ship, ships } = window.duelDemo.duel.sides[1 - whose].scene;
    const ship = ships[whose];
    return { x: Body.x[ship], y: Body.y[ship], hasDashed: Ship.nextDash[ship] > 0 };
  }, player);
}

test("a duel is played to a winner through rewinds, with checksums that agree", async ({
  page,
  demo,
}) => {
  await open(page, "?seed=2&speed=2&delay=120&loss=20");
  await demo.press("Play");
  await expect(page.locator("#verdict")).toHaveText("In sync");
  // Cyan stands still, so the bot wins.
  await page.evaluate(() => {
    const { loop, duel } = window.duelDemo;
    loop.pause();
    for (let i = 0; i < 5000 && duel.sides.some((side) => side.winner === undefined); i++) {
      loop.step();
    }
  });
  await expect(page.locator(".banner p")).toHaveText(["Coral wins", "Coral wins"]);
  await expect(page.locator("#netcode-0")).toHaveText(/^\d\d+ rewinds$/);
  await expect(page.locator("#verdict")).toHaveText("In sync");
  const checksum = await page.locator("#checksum-0").innerText();
  expect(checksum).toMatch(/^[0-9a-f]{8}$/);
  await expect(page.locator("#checksum-1")).toHaveText(checksum);

  await run(page, 75);
  await page.locator("#rematch-0").click();
  await run(page, 30);
  await expect(page.locator(".banner p")).toHaveText(["Round 1", "Round 1"]);

  await demo.press("Plant a bug");
  await run(page, 40);
  await expect(page.locator("#verdict")).toHaveText("DESYNC");
  await page.keyboard.press("F2");
  await page.locator("#restart").press("Enter");
  await expect(page.locator("#verdict")).toHaveText("In sync");
  await expect(page.locator("hookwork-overlay").getByRole("row", { name: /draw/ })).toBeVisible();
});

test("two people share a keyboard, a mouse can lead, and a cut link only stalls", async ({
  page,
  demo,
}) => {
  await open(page, "?delay=50&loss=0");
  await begin(page);
  await page.locator("#human-1").click();
  await page.keyboard.down("KeyW");
  await page.keyboard.down("ArrowDown");
  await page.keyboard.press("Enter");
  await run(page, 30);
  const [cyan, coral] = [await shipOf(page, 0), await shipOf(page, 1)];
  expect(cyan.y).toBeLessThan(140);
  expect(coral.y).toBeGreaterThan(220);
  expect([cyan.hasDashed, coral.hasDashed]).toEqual([false, true]);

  const arena = (await page.locator("#arena-0").boundingBox())!;
  await page.mouse.click(arena.x + 20, arena.y + arena.height - 10);
  await run(page, 30);
  expect((await shipOf(page, 0)).y).toBeGreaterThan(cyan.y + 40);

  await page.getByRole("slider", { name: "Loss" }).fill("100");
  await run(page, 40);
  await demo.nextFrame();
  await expect(page.locator(".cue")).toHaveText(["Waiting for inputs", "Waiting for inputs"]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the worlds are stacked, a finger steers, and a button dashes", async ({ page, demo }) => {
    await open(page, "?delay=50&loss=0");
    await begin(page);
    await demo.nextFrame();
    const upper = (await page.locator("#arena-0").boundingBox())!;
    const lower = (await page.locator("#arena-1").boundingBox())!;
    expect(lower.y).toBeGreaterThan(upper.y + upper.height);
    expect(upper.x + upper.width).toBeLessThanOrEqual(390);

    const session = await page.context().newCDPSession(page);
    const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...ys: number[]) =>
      session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: ys.map((y) => ({ x: 100, y })),
      });
    await touch("touchStart", lower.y + 150);
    await touch("touchMove", lower.y + 80);
    await demo.nextFrame();
    await run(page, 30);
    await touch("touchEnd");
    const ship = await shipOf(page, 0);
    expect(ship.y).toBeLessThan(140);
    expect(ship.hasDashed).toBe(false);

    await page.getByRole("button", { name: "Dash as Cyan" }).tap();
    await run(page, 12);
    expect((await shipOf(page, 0)).hasDashed).toBe(true);
  });
});
