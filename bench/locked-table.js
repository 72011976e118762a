import { SharedMutex } from "../dist/threads.js";

/** What the lock-free containers are measured against: linear probing behind one mutex. */
export class LockedTable {
  /** Keys are whole numbers above 0. The table is at most half full. */
  constructor({ capacity, description }) {
    const slots = () => 2 ** Math.ceil(Math.log2(2 * capacity));
    const column = () => new Int32Array(new SharedArrayBuffer(4 * slots()));
    this.mutex = description ? SharedMutex.attach(description.mutex) : new SharedMutex();
    this.keys = description?.keys ?? column();
    this.elements = description?.elements ?? column();
    this.mask = this.keys.length - 1;
    this.description = { mutex: this.mutex.description, keys: this.keys, elements: this.elements };
  }

  static attach(description) {
    return new LockedTable({ description });
  }

  has(key) {
    this.mutex.lock();
    const isThere = this.keys[this.#slotOf(key)] === key;
    this.mutex.unlock();
    return isThere;
  }

  insert(key, element) {
    this.mutex.lock();
    const slot = this.#slotOf(key);
    if (this.keys[slot] === 0) {
      this.keys[slot] = key;
      this.elements[slot] = element;
    }
    this.mutex.unlock();
  }

  /** Moves later keys back into the gap, so that no tombstone is left. */
  erase(key) {
    const { keys, elements, mask } = this;
    this.mutex.lock();
    let gap = this.#slotOf(key);
    if (keys[gap] === key) {
      for (let slot = (gap + 1) & mask; keys[slot] !== 0; slot = (slot + 1) & mask) {
        if (((slot - this.#home(keys[slot])) & mask) < ((slot - gap) & mask)) continue;
        keys[gap] = keys[slot];
        elements[gap] = elements[slot];
        gap = slot;
      }
      keys[gap] = 0;
    }
    this.mutex.unlock();
  }

  #home(key) {
    return Math.imul(key, 0x9e3779b1) >>> Math.clz32(this.mask);
  }

  #slotOf(key) {
    let slot = this.#home(key);
    while (this.keys[slot] !== 0 && this.keys[slot] !== key) slot = (slot + 1) & this.mask;
    return slot;
  }
}
