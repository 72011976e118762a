import { expect, type Page } from "@playwright/test";
import type {} from "../../demos/swarm/page/main.js";
import { test } from "./demo-page.js";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

const state = (page: Page) =>
  page.evaluate(() => {
    const { Body, Run, grid } = window.swarm.scene;
    const { steps, phase, score, player } = Run;
    const drawn = window.swarm.view.layers.enemies.size;
    return { steps, phase, score, x: Body.x[player], y: Body.y[player], enemies: grid.size, drawn };
  });

const poll = (page: Page, name: "x" | "y" | "steps" | "drawn") =>
  expect.poll(async () => (await state(page))[name]);

/** Steps at once, however slowly the page draws, until the game waits for the player. */
const runOn = (page: Page) =>
  page.evaluate(() => {
    const { loop, scene } = window.swarm;
    while (scene.Run.phase === "playing") loop.step();
    return scene.Run.phase;
  });

test("Swarm plays to a score, a game over and a restart", async ({ page }) => {
  await page.goto("/swarm/?seed=2");
  await expect(page.getByRole("link", { name: "Particles" })).toBeVisible();
  await expect(button(page, "Play")).toBeFocused();
  await page.keyboard.press("Enter");

  await page.keyboard.down("KeyD");
  await poll(page, "x").toBeGreaterThan(20);
  await page.keyboard.up("KeyD");
  await page.mouse.click(360, 120);
  await poll(page, "y").toBeLessThan(-20);

  await page.evaluate(() => (window.swarm.scene.Run.experience = 25));
  await expect(page.getByRole("heading", { name: "Level 2" })).toBeVisible();
  await page.keyboard.press("s"); // takes over from the mouse, and leaves the ship still
  do await page.keyboard.press("1");
  while ((await runOn(page)) === "choosing");

  await expect(page.getByRole("heading", { name: "Game over" })).toBeVisible();
  const { score } = await state(page);
  expect(score).toBeGreaterThan(0);
  await expect(page.locator("#final-score")).toHaveText(score.toLocaleString("en-US"));
  await expect(page.getByRole("listitem").filter({ hasText: "Blaster" })).toBeVisible();

  await button(page, "Play again").click();
  await expect(page.getByRole("meter", { name: "Hull" })).toHaveAttribute("aria-valuenow", "100");
  await expect(page.getByRole("listitem")).toHaveCount(1);
  await poll(page, "drawn").toBeGreaterThan(0);

  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  const paused = await state(page);
  await expect(page.getByRole("heading", { name: "Paused" })).toBeVisible();
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const { steps, drawn, enemies } = await state(page);
  expect(steps).toBe(paused.steps);
  expect(drawn).toBeLessThan(enemies); // the rest are culled
  await page.keyboard.press("p");
  await poll(page, "steps").toBeGreaterThan(steps);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("Swarm is played by touch alone", async ({ page }) => {
    await page.goto("/swarm/?wave=<b>");
    await expect(page.getByText('not "<b>"')).toBeVisible();
    await button(page, "Play").tap();

    const session = await page.context().newCDPSession(page);
    const touch = (
      type: "touchStart" | "touchMove" | "touchEnd",
      ...touchPoints: { x: number; y: number }[]
    ) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x: 280, y: 650 });
    await touch("touchMove", { x: 200, y: 650 });
    await expect(page.locator(".stick")).toBeVisible();
    await poll(page, "x").toBeLessThan(-20);
    await touch("touchEnd");
    await expect(page.locator(".stick")).toBeHidden();

    await page.evaluate(() => (window.swarm.scene.Run.experience = 25));
    const cards = page.getByRole("region", { name: "Choose an upgrade" }).getByRole("button");
    await expect(cards).toHaveCount(3);
    await expect(cards.last()).toBeInViewport({ ratio: 1 });
    await cards.last().tap();
    await button(page, "Pause").tap();
    await expect(button(page, "Resume")).toBeVisible();
  });
});
