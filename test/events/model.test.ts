import fc from "fast-check";
import { entity, EventQueue, fixedArray, List, NONE, resource, STOP, u32, World } from "hookwork";
import { expect, test } from "vitest";
import { attempt, BOOM, expectError } from "../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../support/property.js";

const kind = weighted({
  ...{ send: 14, each: 6, end: 3, stop: 1, throw: 1, open: 2, close: 1, skip: 1 },
  ...{ spawn: 3, destroy: 2, clear: 1 },
});
const overflows = fc.constantFrom("throw" as const, "drop-oldest" as const);
const samples = fc.tuple(fc.integer({ min: 1, max: 5 }), overflows, upTo(80, fc.tuple(kind, die)));

/** One life of an entity number. */
type Life = { e: number };

// A callback runs the operations that follow, up to the next "end", "stop" or "throw".
test("readers agree with an array each, whatever their callbacks do", PATIENT, () => {
  forAll(samples, 150, ([capacity, overflow, steps]) => {
    const world = new World({ capacity: 80 });
    const list = new List(world, "list");
    const fields = { id: u32, victim: entity, pair: fixedArray(u32, 2) };
    const queue = new EventQueue(world, "queue", { fields, capacity, overflow });
    const Last = resource(world, "Last", { victim: entity });
    let lives: Life[] = [];
    let last: Life = { e: NONE };
    const now = (life: Life) => (lives.includes(life) ? life.e : NONE);
    const open = (name: string) => {
      const unread: { id: number; life: Life }[] = [];
      return { reader: queue.reader(name), unread, missed: 0, isOpen: true };
    };
    const readers = [open("first")];
    let next = 0;

    function send(id: number, life: Life) {
      const call = () => queue.send({ id, victim: life.e, pair: [id, id + 1] });
      const listening = readers.filter(({ isOpen }) => isOpen);
      const full = listening.filter(({ unread }) => unread.length === capacity);
      if (overflow === "throw" && full.length > 0) {
        return expectError(call, "QUEUE_FULL", full[0].reader.name);
      }
      call();
      Last.victim = (last = life).e;
      for (const model of full) model.missed += model.unread.splice(0, 1).length;
      for (const { unread } of listening) unread.push({ id, life });
    }

    function each({ reader, unread }: (typeof readers)[number]) {
      const start = next;
      let ending = "end";
      const { error } = attempt(() =>
        reader.each((event) => {
          const [{ id, life }] = unread.splice(0, 1);
          expect([id < start, ending]).toEqual([true, "end"]);
          ending = run();
          expect([event.id, event.victim, ...event.pair]).toEqual([id, now(life), id, id + 1]);
          if (ending === "throw") throw BOOM;
          return ending === "stop" ? STOP : undefined;
        }),
      );
      expect(error).toBe(ending === "throw" ? BOOM : undefined);
      if (ending === "end") expect(unread.filter(({ id }) => id < start)).toEqual([]);
    }

    function run(): string {
      while (next < steps.length) {
        const [name, roll] = steps[next++];
        const model = pick(readers, roll);
        const life = pick([...lives, { e: NONE }], roll);
        if (name === "send") send(next - 1, life);
        else if (name === "each") each(model);
        else if (name === "open") readers.push(open(`reader ${next}`));
        else if (name === "close" || name === "skip") {
          model.reader[name === "close" ? "close" : "clear"]();
          model.unread.length = 0;
          model.isOpen &&= name === "skip";
        } else if (name === "spawn") lives.push({ e: world.spawn(list) });
        else if (name === "destroy") {
          world.destroy(life.e);
          lives = lives.filter((other) => other !== life);
        } else if (name === "clear") {
          world.clear();
          lives = [];
        } else return name;
        const actual = readers.map(({ reader }) => [reader.size, reader.missed]);
        const expected = readers.map(({ unread, missed }) => [unread.length, missed]);
        expect(String([actual, Last.victim])).toBe(String([expected, now(last)]));
        world.check();
      }
      return "end";
    }

    while (next < steps.length) run();
    readers.forEach(each);
  });
});
