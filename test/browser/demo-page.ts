import { test as base, expect, type Page } from "@playwright/test";
import type {} from "../../demos/particles/page/main.js";

export interface Point {
  x: number;
  y: number;
}

/** The page, as the tests drive and read it. */
export class DemoPage {
  constructor(private readonly page: Page) {}

  async open(search = "?count=1000"): Promise<void> {
    await this.page.goto(`/${search}`);
    await this.page.waitForFunction(() => "demo" in window);
  }

  /** Opens the page, and holds it at the start of its run. */
  async openPaused(search?: string): Promise<void> {
    await this.open(search);
    // A click of the mouse would wait several frames for each button to stand still.
    await this.page.evaluate(() => {
      for (const id of ["pause", "reset"]) document.getElementById(id)!.click();
    });
    await this.nextFrame();
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  choose(tool: string): Promise<void> {
    return this.page.getByRole("radio", { name: tool }).check();
  }

  nextFrame(): Promise<unknown> {
    return this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  /** Runs steps at once, however slowly the page draws. */
  run(steps: number): Promise<void> {
    return this.page.evaluate((count) => {
      for (let i = 0; i < count; i++) window.demo.step();
    }, steps);
  }

  state() {
    return this.page.evaluate(() => {
      const { simulation, view } = window.demo;
      const { beads, streaks } = view.sand;
      return {
        tick: simulation.world.tick,
        count: simulation.arena.count,
        aspect: simulation.arena.width / simulation.arena.height,
        grains: simulation.grains.size,
        sleeping: simulation.sleeping.size,
        emitters: simulation.emitters.size,
        poured: simulation.emittedBy.count(simulation.hand),
        drawn: beads.root.particleChildren.length + streaks.root.particleChildren.length,
      };
    });
  }

  /** Where the first emitter is, or a grain from the middle of the sleeping list. */
  find(what: "emitter" | "sleeper"): Promise<Point & { entity: number }> {
    return this.page.evaluate((kind) => {
      const { simulation, view } = window.demo;
      const { emitters, sleeping } = simulation;
      const entity = kind === "emitter" ? emitters.first() : [...sleeping][sleeping.size >> 1];
      const { x, y } = view.placeOf(entity);
      return { x, y, entity };
    }, what);
  }

  /** Draws a frame and reads it back: the share of pixels brighter than the sky, and a digest. */
  picture(): Promise<{ lit: number; digest: number }> {
    return this.page.evaluate(async () => {
      // The page's own callback has just drawn, and WebGL keeps the picture until this frame ends.
      await new Promise(requestAnimationFrame);
      const { canvas } = window.demo.view;
      const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")!;
      context.drawImage(canvas, 0, 0);
      const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
      let lit = 0;
      let digest = 0;
      for (let i = 0; i < data.length; i += 4) {
        if (Math.max(data[i], data[i + 1], data[i + 2]) > 90) lit++;
        digest = (Math.imul(digest, 31) + data[i] + data[i + 1] + data[i + 2]) | 0;
      }
      return { lit: lit / (data.length / 4), digest };
    });
  }
}

/** Every test also fails on an exception or a console error. */
export const test = base.extend<{ demo: DemoPage }>({
  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await use(page);
    // Or the demo would go on drawing while the next test is set up.
    await page.goto("about:blank");
    expect(errors).toEqual([]);
  },
  demo: ({ page }, use) => use(new DemoPage(page)),
});
