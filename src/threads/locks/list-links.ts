import {
  firstInList,
  lastInList,
  linkInList,
  LIST_STRIDE,
  nextInList,
  prevInList,
  unlinkFromList,
} from "../../algorithms/list.js";
import { NONE } from "../../world/entities/entity.js";
import { broken } from "../../base/errors.js";

const HEADER = 3;
const SIZE = 2;
/** Words for each element: its links, and whether it is a member. */
const STRIDE = LIST_STRIDE + 1;

export const listWords = (capacity: number): number => HEADER + STRIDE * (capacity + 1);

/** The contents of a SharedList, for the thread that holds its lock. */
export class ListLinks {
  readonly capacity: number;
  private readonly header: Int32Array;
  private readonly members: Int32Array;
  private readonly links: Int32Array;

  constructor(words: Int32Array) {
    const nodes = (words.length - HEADER) / STRIDE;
    this.capacity = nodes - 1;
    this.header = words.subarray(0, HEADER);
    this.members = words.subarray(HEADER, HEADER + nodes);
    this.links = words.subarray(HEADER + nodes);
  }

  get size(): number {
    return this.header[SIZE];
  }

  first(): number {
    return firstInList(this.header, 0);
  }

  last(): number {
    return lastInList(this.header, 0);
  }

  next(element: number): number {
    return nextInList(this.links, element);
  }

  has(element: number): boolean {
    return this.members[element] === 1;
  }

  place(at: number, element: number): void {
    if (at === element) return;
    this.erase(element);
    linkInList(this.links, this.header, 0, at, element);
    this.members[element] = 1;
    this.header[SIZE]++;
  }

  erase(element: number): boolean {
    if (!this.has(element)) return false;
    unlinkFromList(this.links, this.header, 0, element);
    this.members[element] = 0;
    this.header[SIZE]--;
    return true;
  }

  check(): void {
    let count = 0;
    let previous: number = NONE;
    for (let e = this.first(); e !== NONE; previous = e, e = this.next(e), count++) {
      if (!this.has(e) || prevInList(this.links, e) !== previous) {
        broken("A SharedList", `the links of ${String(e)} are wrong`);
      }
    }
    if (previous !== this.last() || count !== this.size) {
      broken("A SharedList", "its end or its size is wrong");
    }
  }
}
