import { writeFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { readTutorial } from "../support/tutorial.js";
import { npm } from "./commands.js";
import { pixelsOf, test } from "./fixtures.js";
import { place } from "./places.js";

const [PLAYER, DRONE, CHARGE] = [0xffffff, 0xff4d6d, 0x4dffa6];

/** Opens the game on a clock that stands still, which also fixes its seed. */
async function open(page: Page): Promise<void> {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3_600_000);
  await page.goto("/");
  await page.locator("hookwork-overlay").waitFor({ state: "attached" });
}

/** Lets time pass in frames of five steps, the most that the loop takes, to draw few of them. */
async function play(page: Page, seconds: number): Promise<void> {
  for (let i = 0; i < 12 * seconds; i++) await page.clock.fastForward(83);
}

async function centreOf(page: Page, colour: number) {
  const pixels = await pixelsOf(page, colour);
  const mean = (axis: "x" | "y") => pixels.reduce((sum, at) => sum + at[axis], 0) / pixels.length;
  return { x: mean("x"), y: mean("y") };
}

test("the starter builds, and can be played, lost and played again", async ({ page, serve }) => {
  npm(place("starter"), "run", "build");
  await serve(place("starter"), "preview");
  await open(page);
  const score = page.getByLabel("Score");
  const again = page.getByRole("button", { name: "Play again" });
  const field = (await page.locator("body > canvas").boundingBox())!;
  const point = (x: number, y: number) => page.mouse.move(field.x + x, field.y + y);

  await test.step("keys and the pointer steer", async () => {
    await play(page, 0.25);
    const start = await centreOf(page, PLAYER);
    await page.keyboard.down("ArrowUp");
    await play(page, 0.25);
    await page.keyboard.up("ArrowUp");
    const moved = await centreOf(page, PLAYER);
    expect(moved.x).toBeCloseTo(start.x, 0);
    expect(moved.y).toBeLessThan(start.y - 50);

    await point(330, 300);
    await play(page, 0.5);
    const { x, y } = await centreOf(page, PLAYER);
    expect(Math.hypot(x - 330, y - 300)).toBeLessThan(2);
  });

  await test.step("the charge blows up drones, and moves", async () => {
    const charge = await centreOf(page, CHARGE);
    const isNear = ({ x, y }) => Math.hypot(x - charge.x, y - charge.y) < 90;
    while (!(await pixelsOf(page, DRONE)).some(isNear)) await play(page, 0.25);
    await expect(score).toHaveText("0");
    await point(charge.x, charge.y);
    await play(page, 1);
    await expect(score).toHaveText(/^[1-9]/);
    expect(await centreOf(page, CHARGE)).not.toEqual(charge);
  });

  await test.step("standing still loses, and Enter starts again", async () => {
    while (!(await again.isVisible())) await play(page, 0.5);
    await page.keyboard.press("Enter");
    await expect.poll(() => play(page, 0.1).then(() => score.textContent())).toBe("0");
    expect(await pixelsOf(page, DRONE)).toEqual([]);
  });

  await test.step("F2 opens the overlay, with the plots of stats.js", async () => {
    await page.keyboard.press("F2");
    await expect(page.locator("hookwork-overlay .plot canvas")).toHaveCount(3);
  });

  await test.step("losing leaves the focus in the overlay's search box", async () => {
    await page.getByRole("tab", { name: "Entities" }).click();
    const search = page.locator("hookwork-overlay input").first();
    await search.focus();
    await expect(again).toBeHidden();
    while (!(await again.isVisible())) await play(page, 0.5);
    await expect(search).toBeFocused();
    await page.keyboard.press("F2"); // In a window this narrow, the overlay covers the dialog.
    await again.click();
    await expect(again).toBeHidden();
  });
});

test("each step of the tutorial runs under the dev server", async ({ page, serve, errors }) => {
  // One page for each step, since a change to main.ts would make the server reload the page.
  const { files, steps } = readTutorial(place("hookwork"));
  steps.forEach((code, i) => {
    writeFileSync(place(`starter/step-${i}.ts`), `${code}\nObject.assign(window, { world });`);
    const html = files["index.html"].replace("/src/main.ts", `/step-${i}.ts`);
    writeFileSync(place(`starter/step-${i}.html`), html);
  });
  await serve(place("starter"), "dev");
  for (let i = 0; i < steps.length; i++) {
    await page.goto(`/step-${i}.html`);
    await page.waitForFunction("window.world?.tick > 5");
    expect(await pixelsOf(page, PLAYER), `the player in step ${i + 1}`).not.toEqual([]);
    expect(errors).toEqual([]);
  }
  await page.keyboard.press("F2");
  await expect(page.locator("hookwork-overlay .plot canvas")).toHaveCount(3);
});
