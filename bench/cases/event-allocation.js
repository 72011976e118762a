import { entity, enumeration, EventQueue, f32, f64, fixedArray } from "../../dist/index.js";
import { i16, resource, u32, u8, World } from "../../dist/index.js";

export const title = "Allocation: 1,000 events through two queues, three readers and a resource";
export const unit = "step";
export const size = 1000;
export const repeats = 2000;
export const target = { bytes: 1000 };

// One boxed number for each event would show as 16 kB a step. The fractions that the readers
// see are defaults: V8 boxes one that `send` reads from an object by a computed name.
export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: 2 });
    const Kind = enumeration(["cut", "burn"]);
    const fields = {
      victim: entity,
      damage: u32,
      combo: i16,
      kind: Kind,
      tint: fixedArray(u8, 3),
      scale: f32(0.5),
      delay: f64(0.1),
    };
    const hits = new EventQueue(world, "hits", { fields });
    const log = new EventQueue(world, "log", { fields, capacity: 10, overflow: "drop-oldest" });
    const [forScore, forLog] = ["score", "log"].map((name) => hits.reader(name));
    const latest = log.reader("latest");
    const Match = resource(world, "Match", { hits: u32, bonus: f32(1.5), leader: entity });
    const total = new Float64Array(1);

    const hit = { victim: 0, damage: 0, combo: 0, kind: "burn", tint: [1, 2, 3] };
    const entry = { victim: 0, damage: 0 };
    const score = (event) => {
      total[0] += event.damage * event.scale * Match.bonus + event.delay;
      Match.hits += (event.combo & 1) + event.tint[1];
      if (event.kind === "burn") Match.leader = event.victim;
    };
    const forward = (event) => {
      entry.victim = event.victim;
      entry.damage = event.damage;
      log.send(entry);
    };
    world.system("everything", () => {
      // A new victim each step, so that handles grow beyond the small integers.
      hit.victim = world.spawn();
      for (let i = 0; i < size; i++) {
        hit.damage = hit.combo = i;
        hits.send(hit);
      }
      forScore.each(score);
      forLog.each(forward);
      latest.each(score);
      world.destroy(Match.leader);
    });
    return { run: () => world.step(1 / 60), answer: () => total[0] + Match.hits + latest.missed };
  },
};
