import {
  firstInList,
  lastInList,
  linkInList,
  LIST_STRIDE,
  nextInList,
  prevInList,
  unlinkFromList,
} from "../algorithms/list.js";
import type { Core } from "../world/core.js";
import { Walks } from "../world/queries/walks.js";

/** A fixed number of lists over task slots, of which there may be any number. */
export class SlotLists {
  readonly counts: Int32Array;
  readonly walks: Walks;
  private readonly ends: Int32Array;
  private links = new Int32Array(0);

  constructor(core: Core, lists: number) {
    this.counts = new Int32Array(lists);
    this.ends = new Int32Array(lists * LIST_STRIDE);
    this.walks = new Walks(core, this);
  }

  first(list: number): number {
    return firstInList(this.ends, list);
  }

  next(slot: number): number {
    return nextInList(this.links, slot);
  }

  prev(slot: number): number {
    return prevInList(this.links, slot);
  }

  /** Amortised O(1). */
  append(list: number, slot: number): void {
    const { links } = this;
    if (slot * LIST_STRIDE >= links.length) {
      this.links = new Int32Array(2 * slot * LIST_STRIDE);
      this.links.set(links);
    }
    linkInList(this.links, this.ends, list, 0, slot);
    this.counts[list]++;
  }

  unlink(list: number, slot: number): void {
    this.walks.leaving(slot);
    unlinkFromList(this.links, this.ends, list, slot);
    this.counts[list]--;
  }

  /** The slots of a list, or `undefined` if its links and its count disagree. O(n). */
  audit(list: number): number[] | undefined {
    const slots: number[] = [];
    for (let slot = this.first(list); slot !== 0; slot = this.next(slot)) {
      if (this.prev(slot) !== (slots.at(-1) ?? 0)) return undefined;
      slots.push(slot);
    }
    const isSound = lastInList(this.ends, list) === (slots.at(-1) ?? 0);
    return isSound && slots.length === this.counts[list] ? slots : undefined;
  }
}
