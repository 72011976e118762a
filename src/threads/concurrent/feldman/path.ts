import { hashPerfectly } from "../hash-key.js";

/** 1 for ascending order of hash, and -1 for descending. */
export type WalkDirection = 1 | -1;

/**
 * A path through the trie: the digits of a hash, most significant first, each of which picks a
 * slot.
 */
export class HashPath {
  private readonly hash = new Int32Array(2);
  /**
   * A walk advances by counting in these digits. The first `counted` of them override those of the
   * hash.
   */
  private readonly digits = new Int32Array(64);
  private counted = 0;

  constructor(
    private readonly headBits: number,
    private readonly arrayBits: number,
  ) {}

  /** How many slots an array at this level has. */
  width(level: number): number {
    return 1 << (level === 0 ? this.headBits : this.arrayBits);
  }

  digit(level: number): number {
    if (level < this.counted) return this.digits[level];
    const { hash, headBits, arrayBits } = this;
    if (level === 0) return hash[0] >>> (32 - headBits);
    const used = headBits + (level - 1) * arrayBits;
    const rest = used < 32 ? (hash[0] << used) | (hash[1] >>> (32 - used)) : hash[1] << (used - 32);
    return rest >>> (32 - arrayBits);
  }

  setKey(key: number): void {
    hashPerfectly(key, this.hash);
    this.counted = 0;
  }

  /** Points the path at the slot where a walk in this direction begins. */
  rewind(direction: WalkDirection): void {
    this.hash[0] = this.hash[1] = direction === 1 ? 0 : -1;
    this.counted = 0;
  }

  /**
   * Points the path at whatever follows slot `digit` of its array at `level`. Returns false if
   * nothing does.
   */
  advancePast(level: number, digit: number, direction: WalkDirection): boolean {
    const { digits } = this;
    for (let above = this.counted; above < level; above++) digits[above] = this.digit(above);
    digits[level] = digit;
    this.rewind(direction);
    for (; level >= 0; level--) {
      digits[level] += direction;
      if (digits[level] >= 0 && digits[level] < this.width(level)) break;
    }
    this.counted = level + 1;
    return level >= 0;
  }

  /** The first level at which it differs from `other`. The two must be set to different keys. */
  forkLevel(other: HashPath): number {
    let level = 0;
    while (this.digit(level) === other.digit(level)) level++;
    return level;
  }
}
