import { expect } from "@playwright/test";
import { test } from "./demo-page.js";

test("particles are drawn, and move", async ({ demo }) => {
  await demo.open();
  const first = await demo.picture();
  expect(first.lit).toBeGreaterThan(0.08);
  await expect.poll(async () => (await demo.state()).tick).toBeGreaterThan(10);
  await expect.poll(async () => (await demo.picture()).digest).not.toBe(first.digest);
});

test("the overlay shows the frame rate, the step, drawing and the entities, across a reset", async ({
  demo,
  page,
}) => {
  await demo.open();
  const overlay = page.locator("hookwork-overlay");
  await demo.press("Open the profiler");
  for (const caption of [/^FPS [\d.]+$/, /^Step [\d.]+ ms$/, /^Entities [\d,]{3,5}$/]) {
    await expect(overlay.getByText(caption)).toBeVisible();
  }
  await expect(overlay.getByRole("row", { name: /draw/ })).toBeVisible();
  await demo.press("Clear");
  // The hand, the ground and twelve strips.
  await expect(overlay.getByText(/^Entities 14$/)).toBeVisible();
  await page.locator("#reset").click();
  await expect(overlay.getByText(/^Entities [\d,]{3,5}$/)).toBeVisible();
});

test("the URL sets the count, and its seed decides the picture", async ({ demo, page }) => {
  const digests = [];
  for (const seed of [7, 7, 8]) {
    await demo.openPaused(`?count=640&seed=${seed}`);
    digests.push((await demo.picture()).digest);
  }
  expect(digests[1]).toBe(digests[0]);
  expect(digests[2]).not.toBe(digests[0]);
  expect(await demo.state()).toMatchObject({ grains: 640 });
  await expect(page.locator("#notice")).toBeHidden();
});

test("nonsense in the URL falls back, with a notice that shows it as text", async ({
  demo,
  page,
}) => {
  await demo.open(`?count=${encodeURIComponent("<b>many</b>")}&seed=-1`);
  const notice = page.locator("#notice");
  await expect(notice).toContainText('not "<b>many</b>". Using 20,000.');
  await expect(notice).toContainText('not "-1". Using 1.');
  expect(await demo.state()).toMatchObject({ count: 20_000 });
  await demo.press("Dismiss the notice");
  await expect(notice).toBeHidden();
});

test("a tab that comes back runs one step, and does not catch up", async ({ demo, page }) => {
  await demo.open();
  const steps = await page.evaluate(() => window.demo.loop.frame(performance.now() + 30_000));
  expect(steps).toBe(1);
});

test.describe("at a pixel ratio of 1", () => {
  test.use({ deviceScaleFactor: 1 });

  test("the canvas and the arena follow the window", async ({ demo, page }) => {
    await demo.open("?count=200");
    await page.setViewportSize({ width: 320, height: 560 });
    await expect.poll(async () => (await demo.state()).aspect).toBeLessThan(1);
    const stage = await page.locator("#stage").boundingBox();
    expect(await page.locator("#stage > canvas").boundingBox()).toEqual(stage);
    for (const control of await page
      .locator("#controls :is(button, input, output, select):not([hidden])")
      .all()) {
      await expect(control).toBeInViewport({ ratio: 1 });
    }
  });
});

for (const deviceScaleFactor of [0.4, 2.5]) {
  test.describe(`at a pixel ratio of ${deviceScaleFactor}`, () => {
    test.use({ deviceScaleFactor, viewport: { width: 360, height: 400 } });

    test("the canvas has one pixel for each of the screen's", async ({ demo, page }) => {
      await demo.open("?count=300");
      await expect(page.locator("#stage > canvas")).toHaveAttribute(
        "width",
        String(360 * deviceScaleFactor),
      );
      expect((await demo.picture()).lit).toBeGreaterThan(0.08);
      // The overlay's plots follow the pixel ratio too, and must not throw.
      await page.keyboard.press("F2");
      await expect(page.getByText(/^FPS [\d.]+$/)).toBeVisible();
      await expect.poll(async () => (await demo.state()).tick).toBeGreaterThan(45);
    });
  });
}
