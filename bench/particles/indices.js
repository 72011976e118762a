// kdbush cannot be changed once it is built. These keep it in step with grains that come and go.
import KDBush from "kdbush";

const NODE_SIZE = 16;

/** An index of where `entities` are now. Its `ids[i]` is a position in its own `entities`. */
export function buildIndex(entities, { x, y }) {
  const tree = new KDBush(entities.length, NODE_SIZE, Float32Array);
  for (let i = 0; i < entities.length; i++) tree.add(x[entities[i]], y[entities[i]]);
  return { tree: tree.finish(), entities: Int32Array.from(entities) };
}

const MOST_FRESH = 48;
const MOST_RECENT = 3000;
const [GONE, FRESH, RECENT, OLD] = [0, 1, 2, 3];

/**
 * Sleepers stay put, so their large tree is rebuilt only after thousands have joined. Until then the
 * newcomers are in a small tree, the very latest in a list, and those that have left are skipped.
 */
export class SleeperIndex {
  constructor(Position, capacity) {
    this.Position = Position;
    /** Where each entity's one valid entry is. */
    this.tier = new Uint8Array(capacity);
    this.fresh = [];
    this.recent = buildIndex([], Position);
    this.old = buildIndex([], Position);
  }

  insert(grain) {
    this.tier[grain] = FRESH;
    if (this.fresh.push(grain) > MOST_FRESH) this.flush();
  }

  erase(grain) {
    this.tier[grain] = GONE;
  }

  flush() {
    if (this.fresh.length === 0) return;
    const isLarge = this.recent.entities.length > MOST_RECENT;
    const members = [];
    if (isLarge) this.promote(this.old.entities, OLD, OLD, members);
    this.promote(this.recent.entities, RECENT, isLarge ? OLD : RECENT, members);
    this.promote(this.fresh, FRESH, isLarge ? OLD : RECENT, members);
    this.fresh.length = 0;
    if (isLarge) this.old = buildIndex(members, this.Position);
    this.recent = buildIndex(isLarge ? [] : members, this.Position);
  }

  promote(entities, from, to, members) {
    for (let i = 0; i < entities.length; i++) {
      if (this.tier[entities[i]] !== from) continue;
      this.tier[entities[i]] = to;
      members.push(entities[i]);
    }
  }

  eachInBox(left, bottom, right, top, visit, argument) {
    const { tier, fresh, Position } = this;
    for (let level = RECENT; level <= OLD; level++) {
      const { tree, entities } = level === OLD ? this.old : this.recent;
      const found = tree.range(left, bottom, right, top);
      for (let i = 0; i < found.length; i++) {
        const grain = entities[found[i]];
        if (tier[grain] === level) visit(grain, argument);
      }
    }
    for (let i = 0; i < fresh.length; i++) {
      const grain = fresh[i];
      if (tier[grain] === FRESH && isInBox(Position, grain, left, bottom, right, top)) {
        visit(grain, argument);
      }
    }
  }
}

/**
 * Built once in a step, for the collisions. The few searches after the move use it too: they look
 * as much further as any grain has gone, and through those that have woken since.
 */
export class ActiveIndex {
  constructor(Position, isActive) {
    this.Position = Position;
    this.isActive = isActive;
    this.woken = [];
    this.rebuild([]);
  }

  rebuild(entities) {
    this.index = buildIndex(entities, this.Position);
    this.woken.length = 0;
    this.drift = 0;
  }

  eachInBox(left, bottom, right, top, visit, argument) {
    const { Position, isActive, drift } = this;
    const { tree, entities } = this.index;
    const offer = (grain) => {
      if (isActive[grain] && isInBox(Position, grain, left, bottom, right, top)) {
        visit(grain, argument);
      }
    };
    for (const i of tree.range(left - drift, bottom - drift, right + drift, top + drift)) {
      offer(entities[i]);
    }
    for (const grain of this.woken) offer(grain);
  }
}

const isInBox = ({ x, y }, e, left, bottom, right, top) =>
  x[e] >= left && x[e] <= right && y[e] >= bottom && y[e] <= top;
