// @vitest-environment happy-dom
import { HashSet, u32, World } from "hookwork";
import { Recorder, Span } from "hookwork/overlay";
import { expect, test, vi } from "vitest";
import { FRAMES_SHOWN } from "../../../../src/overlay/panel/views/timeline.js";
import { mount, press } from "../page.js";

/** "move" takes 2 ms. "think" takes 1, but 20 at tick 4. "draw" takes 3. */
function scene() {
  const world = new World();
  let time = 0;
  const recorder = new Recorder(world, { now: () => time, frameBy: "manual" });
  const draw = new Span(world, "draw");
  world.system("move", () => void (time += 2));
  world.system("think", () => void (time += world.tick === 4 ? 20 : 1));
  function frame() {
    world.step(1);
    draw.begin();
    time += 3;
    draw.end();
    recorder.endFrame();
  }
  const page = mount(world, { recorder, frameBudget: 10 });
  page.frames(14, frame);
  return { world, recorder, page, frame };
}

test("the table has last, mean, median, p99 and worst, for systems, the step and spans", () => {
  const { page } = scene();
  expect(page.cells(".timings tbody tr")).toEqual([
    ["move", "2.00", "2.00", "2.00", "2.00", "2.00"],
    ["think", "1.00", "2.36", "1.00", "20.0", "20.0"],
    ["whole step", "3.00", "4.36", "3.00", "22.0", "22.0"],
    ["drawspan", "3.00", "3.00", "3.00", "3.00", "3.00"],
  ]);
  expect(page.texts(".meter b")).toEqual(["50", "4.36 ms", "0"]);
  expect(page.texts(".summary")).toEqual(["1 of 14 frames over budget"]);
});

test("Slowest pauses, and shows what took the time until recording resumes", () => {
  const { page, recorder, frame } = scene();
  page.click("Slowest");
  page.frames(14, frame);
  expect(recorder.isPaused).toBe(true);
  expect(page.texts(".picked h3")).toEqual(["Frame 3: 25.0 ms, 15.0 ms over budget"]);
  expect(page.cells(".picked tbody tr").slice(0, 3)).toEqual([
    ["think", "", "1", "20.0"],
    ["draw", "", "1", "3.00"],
    ["move", "", "1", "2.00"],
  ]);
  page.click("Resume");
  expect(recorder.isPaused).toBe(false);
  expect(page.shown(".picked")).toEqual([]);
});

test("keys move among the frames on show, and stop at the ends", () => {
  const { page, frame } = scene();
  frame();
  const graph = page.labelled("Recent frames");
  const keys = ["ArrowLeft", "ArrowRight", "PageUp", "PageUp", "ArrowRight", "End", "Home"];
  const picks = keys.map((key) => (press(graph, key), graph.getAttribute("aria-valuenow")));
  expect(picks).toEqual(["13", "13", "3", "0", "1", "13", "0"]);
});

test("the graph keeps the latest 300 frames, and forgets those that the recorder is cleared of", () => {
  const { page, recorder, frame } = scene();
  page.frames(13 * 25, frame);
  expect(page.texts(".summary")).toEqual(["0 of 300 frames over budget"]);
  recorder.clear();
  page.frames(13, frame);
  expect(page.texts(".summary")).toEqual(["0 of 13 frames over budget"]);
  recorder.clear();
  page.frames(13);
  page.click("Slowest");
  expect(page.texts(".summary")).toEqual(["No frame has ended yet."]);
  expect(recorder.isPaused).toBe(false);
});

test("with a coarse clock a short system shows a bound and a mean, and never zero", () => {
  const world = new World();
  let time = 0;
  const recorder = new Recorder(world, { now: () => Math.floor(time) });
  world.system("short", () => void (time += 0.25));
  world.system("off", () => {}).enabled = false;
  const page = mount(world, { recorder });
  page.frames(40, () => world.step(1));
  expect(page.cells(".timings tbody tr").slice(0, 2)).toEqual([
    ["short", "<2", "0.25", "<2", "<2", "<2"],
    ["off", "–", "–", "–", "–", "–"],
  ]);
  expect(page.texts(".note")[0]).toContain("ticks every 1 ms");
  page.click("Slowest");
  expect(page.cells(".picked tbody tr")[0]).toEqual(["short", "", "1", "<2"]);
});

test("a container's health and hint are shown under it", () => {
  const world = new World();
  const Id = world.component("Id", { value: u32 });
  const byId = new HashSet(world, "byId", { key: Id.value, hash: () => 1 });
  for (let value = 0; value < 20; value++) world.spawn([Id, { value }], byId);
  const page = mount(world);
  page.click("Containers");
  expect(page.texts(".containers .kind")).toEqual(["HashSet · longest chain 20"]);
  expect(page.texts(".hint")[0]).toContain("share a bucket");
});

test("the picked frame is outlined just outside its column, on a dense screen too", () => {
  const { page } = scene();
  const graph = page.labelled("Recent frames");
  const context = { clearRect: vi.fn(), fillRect: vi.fn(), strokeRect: vi.fn() };
  // Each column is 2 CSS pixels wide, and so 4 of the screen's.
  Object.defineProperties(graph.querySelector("canvas"), {
    clientWidth: { value: 2 * FRAMES_SHOWN },
    clientHeight: { value: 50 },
    getContext: { value: () => context },
  });
  vi.stubGlobal("devicePixelRatio", 2);
  press(graph, "End");
  expect(context.strokeRect).toHaveBeenLastCalledWith(4 * FRAMES_SHOWN - 7, 1, 10, 98);
});
