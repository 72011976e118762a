import { join } from "node:path";
import { expect } from "@playwright/test";
import { PINNED } from "../demos/pinned.js";
import { bundle } from "./bundle.js";
import { test } from "./demo-page.js";

test("holding Z or Rewind runs time backwards, to the picture that it began with", async ({
  demo,
  page,
}) => {
  await demo.openPaused();
  const start = await demo.picture();
  const rewind = page.getByRole("button", { name: "Rewind" });
  const ways = [
    [() => page.keyboard.down("z"), () => page.keyboard.up("z")],
    [() => rewind.hover().then(() => page.mouse.down()), () => page.mouse.up()],
  ];
  for (const [hold, release] of ways) {
    await demo.run(20);
    expect(await demo.picture()).not.toEqual(start);
    await hold();
    await expect.poll(async () => (await demo.state()).tick).toBe(0);
    await release();
    await expect(rewind).toHaveAttribute("aria-pressed", "false");
    expect(await demo.picture()).toEqual(start);
  }
});

test("a saved file loads into a page with another count, and a bad one changes nothing", async ({
  demo,
  page,
}) => {
  await demo.openPaused("?count=2000");
  await demo.run(30);
  const [picture, state] = [await demo.picture(), await demo.state()];
  const [download] = await Promise.all([page.waitForEvent("download"), demo.press("Save")]);
  expect(download.suggestedFilename()).toBe("particles-30.hookwork");
  const choose = async (files: Parameters<typeof page.setInputFiles>[1]) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), demo.press("Load")]);
    await chooser.setFiles(files);
  };
  const path = await download.path();

  await demo.openPaused("?count=200");
  await choose(path);
  await expect(page.locator("#count-value")).toHaveText("2,000");
  expect([await demo.picture(), await demo.state()]).toEqual([picture, state]);

  await choose({ name: "<b>cat.png", mimeType: "image/png", buffer: Buffer.alloc(100) });
  await expect(page.locator("#notice-text")).toContainText("Cannot load <b>cat.png");
  expect(await demo.state()).toEqual(state);
});

test("the simulation reaches the checksum that it does in Node", async ({ page }) => {
  const entry = join(import.meta.dirname, "../demos/pinned-run.ts");
  await page.addScriptTag({ content: await bundle(entry, "pinned") });
  expect(await page.evaluate("pinned.runPinned()")).toBe(PINNED.checksum);
});
