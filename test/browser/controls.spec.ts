import { expect } from "@playwright/test";
import { test } from "./demo-page.js";

test("Pause holds the picture, Step runs one step, Reset starts again, and Play goes on", async ({
  demo,
}) => {
  await demo.open();
  await demo.press("Pause");
  await demo.press("Reset");
  const start = await demo.picture();
  expect(await demo.picture()).toEqual(start);
  expect(await demo.state()).toMatchObject({ tick: 0 });

  await demo.press("Step");
  expect(await demo.picture()).not.toEqual(start);
  expect(await demo.state()).toMatchObject({ tick: 1 });

  await demo.press("Reset");
  expect(await demo.picture()).toEqual(start);

  await demo.press("Play");
  await expect.poll(async () => (await demo.state()).tick).toBeGreaterThan(3);
});

test("a larger count is all drawn, and after Clear nothing is", async ({ demo, page }) => {
  await demo.openPaused("?count=5000");
  const { digest } = await demo.picture();

  await demo.openPaused("?count=200");
  await page.getByRole("slider", { name: "Count" }).fill("4");
  await expect(page.locator("#count-value")).toHaveText("5,000");
  await expect(page).toHaveURL(/count=5000$/);
  // Pixel for pixel what a page that started with this count shows.
  expect(await demo.picture()).toMatchObject({ digest });
  expect(await demo.state()).toMatchObject({ grains: 5000, drawn: 5000 });

  await demo.press("Clear");
  await demo.run(60);
  expect(await demo.picture()).toMatchObject({ lit: 0 });
  expect(await demo.state()).toMatchObject({ grains: 0, drawn: 0, emitters: 0 });
});

test("the count goes up to 200,000", async ({ demo, page }) => {
  await demo.openPaused();
  await page.getByRole("slider", { name: "Count" }).press("End");
  await expect.poll(() => demo.state()).toMatchObject({ grains: 200_000, drawn: 200_000 });
});

test("keys pause, step, clear, reset and choose a tool", async ({ demo, page }) => {
  await demo.open();
  for (const key of ["Space", "r"]) await page.keyboard.press(key);
  await demo.nextFrame();
  for (const key of [".", ".", "c", "3"]) await page.keyboard.press(key);
  expect(await demo.state()).toMatchObject({ tick: 2, grains: 0 });
  await expect(page.getByRole("radio", { name: "Blast" })).toBeChecked();
});

test("Space pauses after a button is clicked, and presses one that has the focus", async ({
  demo,
  page,
}) => {
  await demo.open();
  await demo.press("Reset");
  await page.keyboard.press("Space");
  await expect(page.locator("#pause")).toHaveText("Play");

  await page.locator("#clear").press("Space");
  expect(await demo.state()).toMatchObject({ grains: 0 });
  await expect(page.locator("#clear")).toBeFocused();
  await expect(page.locator("#pause")).toHaveText("Play");
});

test("the controls take one row in a window 960 wide", async ({ demo, page }) => {
  await page.setViewportSize({ width: 960, height: 400 });
  await demo.open();
  expect((await page.locator("#controls").boundingBox())?.height).toBeLessThan(80);
  expect((await page.locator("#count").boundingBox())?.width).toBeGreaterThan(60);
  await expect(page.getByLabel("Threads")).toBeInViewport({ ratio: 1 });
});
