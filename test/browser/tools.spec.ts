import { expect } from "@playwright/test";
import { test } from "./demo-page.js";

test("Pour pours while the button is held", async ({ demo, page }) => {
  await demo.openPaused();
  await demo.choose("Pour");
  await page.mouse.move(360, 150);
  await page.mouse.down();
  await demo.run(10);
  await page.mouse.up();
  const { poured } = await demo.state();
  expect(poured).toBeGreaterThanOrEqual(10);
  await demo.run(10);
  expect(await demo.state()).toMatchObject({ poured });
});

test("Stir wakes the dune that it is dragged through", async ({ demo, page }) => {
  await demo.openPaused();
  const { sleeping } = await demo.state();
  const { x, y } = await demo.find("sleeper");
  await page.mouse.move(x, y - 20);
  await page.mouse.down();
  await page.mouse.move(x, y);
  await demo.nextFrame();
  await demo.run(2);
  expect((await demo.state()).sleeping).toBeLessThan(sleeping - 25);
  await page.mouse.up();
  await expect(page.locator("#inspector")).toBeHidden();
});

test("Blast wakes the dune that is clicked", async ({ demo, page }) => {
  await demo.openPaused();
  const { sleeping } = await demo.state();
  const { x, y } = await demo.find("sleeper");
  await demo.choose("Blast");
  await page.mouse.click(x, y);
  expect((await demo.state()).sleeping).toBeLessThan(sleeping - 40);
});

test("Emitter removes an emitter with its particles, and places one", async ({ demo, page }) => {
  await demo.openPaused();
  const { emitters } = await demo.state();
  const { x, y, entity } = await demo.find("emitter");
  const owned = await page.evaluate((e) => window.demo.simulation.emittedBy.count(e), entity);
  await demo.choose("Emitter");
  await page.mouse.click(x, y);
  expect(owned).toBeGreaterThan(100);
  expect(await demo.state()).toMatchObject({ emitters: emitters - 1, grains: 1000 - owned });
  await page.mouse.click(x, y);
  expect(await demo.state()).toMatchObject({ emitters });
});

test("the arrows move a cursor, and Enter uses the tool there", async ({ demo, page }) => {
  await demo.openPaused("?count=200");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("application", { name: "The sand" })).toBeFocused();
  for (const key of ["2", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await page.keyboard.down("Enter");
  await page.keyboard.press("ArrowLeft");
  await demo.run(30);
  await page.keyboard.up("Enter");
  const hand = await page.evaluate(() => window.demo.view.placeOf(window.demo.simulation.hand).x);
  expect(hand).toBeCloseTo(360 - 3 * 16, 0);
  expect(await page.locator("#cursor").boundingBox()).toMatchObject({ x: 300, width: 24 });
  const { poured } = await demo.state();
  expect(poured).toBeGreaterThan(0);
  await demo.run(10);
  expect(await demo.state()).toMatchObject({ poured });
});

test("a press keeps its tool when a key chooses another", async ({ demo, page }) => {
  await demo.openPaused();
  await demo.choose("Pour");
  await page.mouse.move(100, 150);
  await page.mouse.down();
  await page.keyboard.press("3");
  await page.mouse.move(600, 150);
  await demo.nextFrame();
  await demo.run(30);
  const { x } = await page.evaluate(() => {
    const { view, simulation } = window.demo;
    return view.placeOf(simulation.hand);
  });
  expect(x).toBeCloseTo(600, 0);
});

test("the notice of too many emitters lets clicks through, and goes with one of them", async ({
  demo,
  page,
}) => {
  await demo.openPaused();
  await demo.press("Clear");
  await demo.choose("Emitter");
  for (let i = 1; i <= 13; i++) await page.mouse.click(50 * i, 150);
  const notice = page.locator("#notice");
  await expect(notice).toContainText("room for 12");
  const under = await notice.evaluate((card) => {
    const { x, y } = card.getBoundingClientRect();
    return document.elementFromPoint(x + 20, y + 20)?.tagName;
  });
  expect(under).toBe("CANVAS");
  await page.mouse.click(50, 150);
  await expect(notice).toBeHidden();
});

test("a flying particle is marked where it is drawn, between steps", async ({ demo, page }) => {
  await demo.open();
  const miss = await page.evaluate(() => {
    const { view, simulation } = window.demo;
    const { Velocity, active } = simulation;
    const [fastest] = [...active].sort((a, b) => Velocity.y[b] - Velocity.y[a]);
    const { x, y } = view.toArena(view.placeOf(fastest));
    const drawn = view.sand.streaks.root.particleChildren;
    return Math.min(...drawn.map((streak) => Math.hypot(streak.x - x, streak.y - y)));
  });
  expect(miss).toBeLessThan(0.001);
});

for (const tool of ["Stir", "Inspect"]) {
  test(`a click with ${tool} shows a particle's containers, until it is gone`, async ({
    demo,
    page,
  }) => {
    await demo.openPaused();
    await demo.choose(tool);
    const unmarked = await demo.picture();
    const { x, y, entity } = await demo.find("sleeper");
    await page.mouse.click(x, y);

    const inspector = page.locator("#inspector");
    await expect(inspector.getByRole("heading")).toHaveText(`Particle #${entity}`);
    await expect(inspector.locator("tbody th span")).toHaveText([
      "List sleeping",
      "SpatialHash sleepingGrid",
      "Treap expiry",
      "Relation emittedBy",
    ]);
    const neighbours = await page.evaluate((e) => {
      const { sleeping, sleepingGrid, expiry, emittedBy } = window.demo.simulation;
      return [sleeping, sleepingGrid, expiry, emittedBy].flatMap((c) => [c.prev(e), c.next(e)]);
    }, entity);
    await expect(inspector.locator("td")).toHaveText(neighbours.map((e) => (e ? `#${e}` : "none")));
    expect(await demo.picture()).not.toEqual(unmarked);

    await demo.press("Clear");
    await expect(inspector).toContainText("Gone");
    await demo.press("Close the inspector");
    await expect(inspector).toBeHidden();
  });
}

test.describe("on a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 360, height: 640 } });

  test("a tap blasts, and a held finger pours until it is cancelled", async ({ demo, page }) => {
    await demo.openPaused();
    const { sleeping } = await demo.state();
    const { x, y } = await demo.find("sleeper");
    await page.getByRole("radio", { name: "Blast" }).tap();
    await page.touchscreen.tap(x, y);
    expect((await demo.state()).sleeping).toBeLessThan(sleeping - 40);

    await page.getByRole("radio", { name: "Pour" }).tap();
    const session = await page.context().newCDPSession(page);
    await session.send("Input.dispatchTouchEvent", {
      type: "touchStart",
      touchPoints: [{ x: 100, y: 200 }],
    });
    await session.send("Input.dispatchTouchEvent", {
      type: "touchMove",
      touchPoints: [{ x: 200, y: 300 }],
    });
    await demo.nextFrame();
    await demo.run(10);
    await session.send("Input.dispatchTouchEvent", { type: "touchCancel", touchPoints: [] });
    await demo.nextFrame();
    const { poured } = await demo.state();
    expect(poured).toBeGreaterThanOrEqual(10);
    await demo.run(10);
    expect(await demo.state()).toMatchObject({ poured });
  });
});
