import { hashBigInt, hashInteger, hashNumber, hashString } from "../../algorithms/hash.js";
import { checkFunction, isObject, refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import type { ContainerContext } from "../common/context.js";
import { isTuple, PROBE, type Keys } from "../keys/keys.js";
import type { HashMatcher } from "../keys/lookup-structure.js";

export type Matcher = HashMatcher<unknown, unknown>;

export function checkMatcher(matcher: unknown): asserts matcher is Matcher {
  if (!isObject(matcher)) refuse("The matcher of a look-up", "an object { hash, equals }", matcher);
  checkFunction("The hash of a matcher", (matcher as Partial<Matcher>).hash);
  checkFunction("The equals of a matcher", (matcher as Partial<Matcher>).equals);
}

/**
 * Hashes and compares the keys in a container's slots. A hash is as the user sees it; `spread`
 * turns it into the one that the table takes.
 */
export class Hasher {
  /** The keys, if they are numbers and the user has no say, for loops to compare directly. */
  readonly plain: Float64Array | undefined;
  seed = 0;
  private readonly core: ContainerContext;
  private readonly scratch = new Float64Array(1);
  /** Two arrays for composite keys at each depth of user code, which may make look-ups itself. */
  private readonly tuples: unknown[][] = [];

  constructor(
    readonly keys: Keys,
    readonly userHash: Matcher["hash"] | undefined,
    readonly userEquals: Matcher["equals"] | undefined,
  ) {
    this.core = keys.source.core;
    this.plain = userHash === undefined ? keys.numbers : undefined;
    this.core.hashSeed.subscribe(this);
  }

  reseed(seed: Float64Array): void {
    this.seed = hashNumber(0x1e3779b9, seed, 0);
  }

  /** The hash of the key in a slot. */
  hash(slot: number): number {
    const { plain } = this;
    return plain === undefined ? this.hashOther(slot) : hashNumber(this.seed, plain, slot);
  }

  /** The hash of something to look up. */
  hashProbe(probe: unknown, matcher: Matcher | undefined): number {
    if (matcher !== undefined) return this.callHash(matcher.hash, probe);
    this.keys.probe(PROBE, probe);
    return this.hash(PROBE);
  }

  spread(hash: number): number {
    return this.userHash === undefined ? hash : hashInteger(this.seed, hash);
  }

  /** Whether two slots hold one key. */
  equal(a: number, b: number): boolean {
    const { plain } = this;
    return plain === undefined ? this.equalOther(a, b) : plain[a] === plain[b];
  }

  /** Whether the key in a slot matches what `hashProbe` was given. */
  matches(probe: unknown, matcher: Matcher | undefined, slot: number): boolean {
    if (matcher !== undefined) return this.callEquals(matcher.equals, probe, slot);
    // The user's functions may have made a look-up of their own since.
    if (this.userHash !== undefined) this.keys.probe(PROBE, probe);
    return this.equal(PROBE, slot);
  }

  private hashOther(slot: number): number {
    const { keys, userHash } = this;
    if (userHash !== undefined) return this.callHash(userHash, this.keyAt(slot, 0));
    const { parts } = keys;
    let hash = this.seed;
    if (parts === undefined) return this.hashKey(hash, keys.values[slot]);
    for (let i = 0; i < parts.length; i++) {
      const { numbers, values } = parts[i];
      hash = numbers ? hashNumber(hash, numbers, slot) : this.hashKey(hash, values[slot]);
    }
    return hash;
  }

  private hashKey(hash: number, key: unknown): number {
    if (!isTuple(key)) return this.hashPart(hash, key);
    for (let i = 0; i < key.length; i++) hash = this.hashPart(hash, key[i]);
    return hash;
  }

  private hashPart(hash: number, part: unknown): number {
    if (typeof part === "string") return hashString(hash, part);
    if (typeof part === "bigint") return hashBigInt(hash, part);
    this.scratch[0] = part as number;
    return hashNumber(hash, this.scratch, 0);
  }

  private equalOther(a: number, b: number): boolean {
    const { keys, userEquals } = this;
    if (userEquals !== undefined) return this.callEquals(userEquals, this.keyAt(a, 0), b);
    const { parts } = keys;
    if (parts === undefined) return isSameIn(keys, a, b);
    for (let i = 0; i < parts.length; i++) if (!isSameIn(parts[i], a, b)) return false;
    return true;
  }

  private keyAt(slot: number, side: number): unknown {
    const { tuples } = this;
    const index = 2 * this.core.lock.depth + side;
    while (tuples.length <= index) tuples.push([]);
    return this.keys.at(slot, tuples[index]);
  }

  /** Any number is a hash. One that 32 bits cannot hold is folded, so that none of it is lost. */
  private callHash(hash: Matcher["hash"], key: unknown): number {
    const result: unknown = this.core.lock.run(hash, key);
    if (typeof result !== "number" || Number.isNaN(result)) {
      const { what } = this.keys.source;
      fail("INVALID_KEY", `${what}: hash returned ${describe(result)}. Return a number.`);
    }
    if ((result | 0) === result || result >>> 0 === result) return result | 0;
    this.scratch[0] = result;
    return hashNumber(0, this.scratch, 0);
  }

  private callEquals(equals: Matcher["equals"], probe: unknown, slot: number): boolean {
    const result: unknown = this.core.lock.run(equals, probe, this.keyAt(slot, 1));
    return Boolean(result);
  }
}

/** The default equality, for keys that are not composite. */
function isSameIn({ numbers, values }: Keys, a: number, b: number): boolean {
  if (numbers !== undefined) return numbers[a] === numbers[b];
  const left = values[a];
  const right = values[b];
  if (!isTuple(left) || !isTuple(right)) return left === right;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return left.length === right.length;
}
