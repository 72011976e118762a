// @vitest-environment happy-dom
import { List, str, World } from "hookwork";
import { mountOverlay, Recorder } from "hookwork/overlay";
import { expect, onTestFinished, test, vi } from "vitest";
import { expectError } from "../../support/errors.js";
import { mount, press } from "./page.js";

const isOpen = (page) => page.shown(".panel").length === 1;

test("unmounting leaves no element, frame request, key or recording, however often it is done", () => {
  const world = new World();
  const page = mount(world);
  const close = vi.spyOn(Recorder.prototype, "close");
  onTestFinished(() => close.mockRestore());
  page.unmount();
  page.unmount();
  expect(document.querySelector("hookwork-overlay")).toBeNull();
  expect(page.requests.size).toBe(0);
  expect(press(document.body, "F2").defaultPrevented).toBe(false);
  expect(close.mock.contexts[0]).toMatchObject({ isPaused: true });
});

test("a recorder that is given is neither framed nor closed", () => {
  const world = new World();
  const recorder = new Recorder(world, { frameBy: "manual" });
  const page = mount(world, { recorder });
  page.frames();
  page.unmount();
  expect(recorder.frames()).toEqual([]);
  expect(recorder.isPaused).toBe(false);
});

test("closed, it changes nothing in the page, but has the frames to show when it opens", () => {
  const world = new World();
  const page = mount(world, { open: false });
  const before = page.root.innerHTML;
  page.frames(30, () => world.step(1));
  expect(page.root.innerHTML).toBe(before);
  page.labelled("Open the profiler").click();
  expect(page.texts(".summary")[0]).toContain("of 30 frames");
});

test("it refreshes a few times a second, and only the tab on show", () => {
  const world = new World();
  const recorder = new Recorder(world);
  const [timings, containers] = [vi.spyOn(recorder, "timings"), vi.spyOn(recorder, "containers")];
  const page = mount(world, { recorder });
  timings.mockClear();
  page.frames(55);
  expect([timings.mock.calls.length, containers.mock.calls.length]).toEqual([4, 0]);
  page.click("Containers");
  page.frames(55);
  expect([timings.mock.calls.length, containers.mock.calls.length]).toEqual([4, 5]);
});

test("the time that a tab is hidden does not count against the frame rate", () => {
  const page = mount(new World());
  page.frames(5);
  document.dispatchEvent(new Event("visibilitychange"));
  const [[id, onFrame]] = page.requests;
  page.requests.delete(id);
  onFrame(30_000);
  for (let i = 1; i <= 10; i++) onFrame(30_000 + 25 * i);
  expect(page.texts(".meter b")[0]).toBe("40");
});

function setHidden(hidden: boolean) {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  onTestFinished(() => void Reflect.deleteProperty(document, "hidden"));
  document.dispatchEvent(new Event("visibilitychange"));
}

test.each([false, true])("nothing is recorded in a hidden tab (at mounting: %s)", (isAtMount) => {
  const world = new World();
  const now = vi.spyOn(performance, "now");
  onTestFinished(() => now.mockRestore());
  if (isAtMount) setHidden(true);
  const page = mount(world);
  if (!isAtMount) setHidden(true);
  now.mockClear();
  // A game that a timer or a server drives goes on.
  world.step(1);
  expect(now).not.toHaveBeenCalled();
  setHidden(false);
  page.frames(14);
  expect(page.texts(".summary")).toEqual(["0 of 14 frames over budget"]);
});

test("a pause of the user's outlasts a hidden tab", () => {
  const page = mount(new World());
  page.click("Pause");
  setHidden(true);
  setHidden(false);
  page.frames();
  expect(page.texts(".paused")).toEqual(["Resume"]);
});

test("the toggle key is a key or a code, and does not count when held or with Control", () => {
  const page = mount(new World(), { toggleKey: "Backquote" });
  press(document.body, "`", { code: "Backquote", repeat: true });
  press(document.body, "`", { code: "Backquote", ctrlKey: true });
  press(document.body, "F2");
  expect(isOpen(page)).toBe(true);
  press(document.body, "`", { code: "Backquote" });
  expect(isOpen(page)).toBe(false);
});

test("the toggle key can be typed in the page's fields, and in the overlay's", () => {
  const page = mount(new World(), { toggleKey: "p" });
  const chat = document.body.appendChild(document.createElement("textarea"));
  onTestFinished(() => chat.remove());
  page.click("Entities");
  for (const field of [chat, page.labelled("Find entities")]) {
    expect(press(field, "p").defaultPrevented).toBe(false);
    expect(isOpen(page)).toBe(true);
  }
});

test("keys typed in the overlay stay there, but one that went down in the game comes up there", () => {
  const page = mount(new World());
  const heard: string[] = [];
  const listening = new AbortController();
  onTestFinished(() => listening.abort());
  for (const type of ["keydown", "keyup"] as const) {
    window.addEventListener(type, (e) => heard.push(`${type} ${e.key}`), {
      signal: listening.signal,
    });
  }
  page.click("Entities");
  const field = page.labelled("Find entities");
  press(document.body, "w");
  press(field, "w", { repeat: true });
  press(field, "w", {}, "keyup");
  press(field, "a");
  press(field, "a", {}, "keyup");
  expect(heard).toEqual(["keydown w", "keyup w"]);
});

test("a container's row has its figures, and leads to its members", () => {
  const world = new World();
  const list = new List(world, "my list");
  const page = mount(world);
  world.spawn();
  page.frames(2, () => world.spawn(list));
  page.click("Containers");
  expect(page.cells(".containers tbody tr")[0].slice(0, 4)).toEqual(["my list", "2", "1", "0"]);
  page.click("my list");
  expect(page.texts(".result b")).toEqual(["#2", "#3"]);
});

test.each(["idle", "Idle", "1", "a b", "x<3", 'say "hi"', " <b> "])(
  "the name %j leads to that container's members, whatever else goes by it",
  (tag) => {
    const world = new World();
    const Unit = world.component("IDLE", { state: str });
    const other = new List(world, "iDLE");
    const list = new List(world, tag);
    world.spawn([Unit, { state: tag }], other);
    world.spawn(list);
    const page = mount(world);
    page.click("Containers");
    page.click(tag);
    expect(page.texts(".result b")).toEqual(["#2"]);
  },
);

test.each([
  [{ togglekey: "F3" }, "togglekey"],
  [{ toggleKey: "" }, "toggleKey"],
  [{ parent: null }, "parent"],
  [{ corner: "middle" }, "top-left"],
  [{ open: "yes" }, "open"],
  [{ frameBudget: 0 }, "frameBudget"],
  [{ frameBudget: NaN }, "frameBudget"],
  [{ recorder: {} }, "a Recorder"],
])("%o is refused, and nothing is mounted", (options, mention) => {
  expectError(() => mountOverlay(new World(), options as never), "INVALID_ARGUMENT", mention);
  expect(document.querySelector("hookwork-overlay")).toBeNull();
});

test("a recorder of another world is refused", () => {
  const recorder = new Recorder(new World());
  expectError(() => mountOverlay(new World(), { recorder }), "WRONG_WORLD", "recorder");
});
