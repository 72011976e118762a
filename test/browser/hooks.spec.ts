import { expect, type Page } from "@playwright/test";
import type {} from "../../demos/hooks/page/main.js";
import { test } from "./demo-page.js";

test.use({ viewport: { width: 800, height: 620 }, hasTouch: true, reducedMotion: "reduce" });

/** What the page shows once it is at rest: views, links and the lit entity. */
function picture(page: Page) {
  return page.evaluate(async () => {
    // A second's steps at once, however slowly the page draws.
    for (let i = 0; i < 60; i++) window.hooks.loop.step();
    await new Promise(requestAnimationFrame);
    const { game, panels, lit, screen } = window.hooks;
    const { world, tree, Token } = game.scene;
    const stage = screen.host.getBoundingClientRect();
    world.check();
    const root = tree.root();
    return {
      lit,
      root,
      key: Token.key[root],
      places: panels.map(({ layer }) => {
        const { x = NaN, y = NaN } = layer.get(root) ?? {};
        return [stage.x + x, stage.y + y] as const;
      }),
      views: panels.map(({ layer }) => layer.size),
      links: panels.map(({ links }) => links),
    };
  });
}

test("Hooks is played to an empty world, by mouse, touch and keys", async ({ demo, page }) => {
  await page.goto("/hooks/");
  await page.waitForFunction(() => "hooks" in window && !window.hooks.isMoving);
  await page.evaluate(() => window.hooks.loop.pause());
  const start = await picture(page);
  expect(start.views).toEqual([30, 30, 30]);
  await expect(page.locator("hookwork-overlay")).toBeAttached();
  await expect(page.getByRole("link", { name: "Swarm" })).toBeVisible();

  await page.mouse.move(...start.places[0]);
  expect((await picture(page)).lit).toBe(start.root);
  await expect(page.locator("#tree-hook")).toContainText("parent none");

  await page.mouse.click(...start.places[2]);
  const closed = await picture(page);
  expect(closed.views).toEqual([29, 29, 29]);
  expect(closed.links.flat().flatMap(({ from, to }) => [from, to])).not.toContain(start.root);
  await expect(page.locator("#outcome")).toHaveText(`${start.key} is gone from all three.`);
  await expect(page.locator("#news")).toHaveText(/1 in the list, .* [1-9] in the tree/);

  await demo.press("Undo");
  expect(await picture(page)).toEqual(start);

  await page.touchscreen.tap(...start.places[1]);
  expect((await picture(page)).links).toEqual(closed.links);

  await page.keyboard.press("s");
  expect((await picture(page)).views).toEqual([30, 30, 30]);

  // The pictures also follow a change that the page did not make.
  await page.evaluate(() => {
    const { world, list } = window.hooks.game.scene;
    while (list.size > 3) world.destroy(list.first());
  });
  await demo.nextFrame();
  await page.locator("#list").focus();
  const { lit } = await picture(page);
  await page.keyboard.press("ArrowRight");
  expect((await picture(page)).lit).not.toBe(lit);
  for (let i = 0; i < 4; i++) await page.keyboard.press("Enter");
  expect(await picture(page)).toMatchObject({ views: [0, 0, 0], links: [[], [], []] });

  await page.keyboard.press("r");
  expect(await picture(page)).toEqual(start);
});
