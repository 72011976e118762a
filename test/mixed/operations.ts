/** What each operation does to the real world. What it returns goes into the log. */
import { NONE, withChild } from "hookwork";
import { pick } from "../support/property.js";
import { MAX_DEFERRED, MAX_TASKS, type Game } from "./game.js";
import type { Player } from "./player.js";
import { MOODS, type Choice, type Mood, type OperationName } from "./program.js";

type Action = (game: Game, choice: Choice, player: Player) => unknown;

function touchMood({ world, Unit }: Game, e: number, mood: Mood): void {
  if (!world.has(e, Unit)) return;
  Unit.mood[e] = MOODS.indexOf(mood);
  world.touch(e, Unit);
}

export const OPERATIONS: Record<OperationName, Action> = {
  spawn: ({ world, Unit, Body }, { unit, body }) => world.spawn([Unit, unit], [Body, body]),
  spawnChild: ({ world, Unit, relations, likes }, { a, b, n, unit }) =>
    world.spawn([Unit, unit], pick(relations, n >> 1).to(b), likes.to(a)),
  spawnFamily({ world, Unit, Body, childOf, heldBy }, { unit, body }) {
    const part = world.prefab([Unit, unit], [Body, body]);
    const carrier = withChild(childOf, part, withChild(heldBy, part));
    return world.spawn(part, carrier, withChild(childOf, part));
  },
  clone: ({ world }, { a }) => world.clone(a),
  destroy: ({ world }, { a }) => void world.destroy(a),
  destroyChildren: ({ world, Unit, relations }, { b, n }) =>
    void world.query(Unit, pick(relations, n >> 1).to(b)).destroyAll(),
  clear: ({ world }) => void world.clear(),
  fail() {
    throw new Error("planned");
  },

  addUnit: ({ world, Unit }, { a, unit }) => void world.add(a, Unit, unit),
  removeUnit: ({ world, Unit }, { a }) => void world.remove(a, Unit),
  setId({ world, Unit }, { a, unit }) {
    if (world.has(a, Unit)) world.set(a, Unit, { id: unit.id });
  },
  touchMood: (game, { a, unit }) => touchMood(game, a, unit.mood),
  freeze: ({ world, Frozen }, { a }) => void world.add(a, Frozen),
  thaw: ({ world, Frozen }, { a }) => void world.remove(a, Frozen),
  follow: ({ world, Follow }, { a, b }) => void world.add(a, Follow, { target: b }),
  unfollow: ({ world, Follow }, { a }) => void world.remove(a, Follow),

  move: ({ world, Body }, { a, body }) => void world.add(a, Body, body),
  drift({ world, Body }, { a, body }) {
    if (world.has(a, Body)) Body.x[a] = body.x;
  },
  sync: ({ grid }) => void grid.sync(),
  promote({ loose }, { a }) {
    if (loose.has(a)) loose.pushFront(a);
  },
  popBest: ({ ranking }) => ranking.pop(),

  link: ({ relations }, { a, b, n }) => void pick(relations, n >> 1).link(a, b),
  linkFront: ({ relations }, { a, b, n }) => void pick(relations, n >> 1).linkFront(a, b),
  insertBefore({ relations }, { a, b, n }) {
    const relation = pick(relations, n >> 1);
    const at = relation.last(b);
    if (at !== NONE && at !== a) relation.insertBefore(at, a);
  },
  unlink: ({ relations }, { a, n }) => void pick(relations, n >> 1).unlink(a),
  reverse: ({ relations }, { b, n }) => void pick(relations, n >> 1).reverse(b),
  sort: ({ relations }, { b, n }) =>
    void pick(relations, n >> 1).sort(b, (p, q) => (p % 3) - (q % 3)),
  swapEnds({ relations }, { b, n }) {
    const relation = pick(relations, n >> 1);
    if (relation.count(b) > 1) relation.swapMembers(relation.first(b), relation.last(b));
  },

  like: ({ likes }, { a, b, unit }) => void likes.link(a, b, { id: unit.id, mood: unit.mood }),
  unlike: ({ likes }, { a, b }) => likes.unlink(a, b),
  shun: ({ likes }, { b }) => likes.unlinkTo(b),

  crown: ({ Match }, { a }) => void (Match.leader = a),
  pause: ({ Match }) => void (Match.isPaused = !Match.isPaused),
  send: ({ hits }, { a, unit }) => void hits.send({ victim: a, mood: unit.mood }),
  readHits: ({ readers }, _, { log }) => void readers[0].each((hit) => void log.push({ ...hit })),
  applyHits: (game) => void game.readers[1].each((hit) => touchMood(game, hit.victim, hit.mood)),
  look({ trackers }, { n }) {
    const { left, entered, changed } = pick(trackers, n).look();
    return { left: [...left], entered: [...entered], changed: [...changed] };
  },

  defer({ world }, { n }, player) {
    if (player.deferrals >= MAX_DEFERRED) return;
    player.deferrals++;
    world.defer(player.perform, pick(player.scripts.deferred, n));
  },
  switchSystem({ world }, { n }) {
    const system = pick(world.systems, n);
    system.enabled = !system.enabled;
  },
  startTask({ tasks, Match }, { a, n }, { script, scripts }) {
    if (tasks.size >= MAX_TASKS) return;
    // No two priorities are equal, so they alone decide the order of turns.
    const priority = 10_000 * (n % 3) + ++Match.tasksStarted;
    tasks.start(n % 7 === 0 ? NONE : a, script, { priority, arg: pick(scripts.tasks, n >> 2) });
  },
  cancelTasks: ({ tasks }, { a }) => void tasks.eachOf(a, (task) => void task.cancel()),
  raise: ({ alarm }, { n }) => void alarm.raise(1 + (n % 2)),
  lower: ({ alarm }) => void alarm.clear(),
};
