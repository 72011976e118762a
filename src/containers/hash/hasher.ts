import { hashBigInt, hashInteger, hashNumber, hashString } from "../../algorithms/hash.js";
import { checkFunction, isObject, refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import type { ContainerContext } from "../common/context.js";
import { isTuple, PROBE, type Keys } from "../keys/keys.js";
import type { HashMatcher } from "../keys/lookup-structure.js";

/** The functions that hash a probe and compare it with keys, whatever the types of those. */
export type Matcher = HashMatcher<unknown, unknown>;

export function checkMatcher(matcher: unknown): asserts matcher is Matcher {
  if (!isObject(matcher)) refuse("The matcher of a look-up", "an object { hash, equals }", matcher);
  checkFunction("The hash of a matcher", (matcher as Partial<Matcher>).hash);
  checkFunction("The equals of a matcher", (matcher as Partial<Matcher>).equals);
}

/**
 * Hashes and compares the keys in a hash set's slots, with the user's `hash` and `equals` options
 * or else by default. The hashes that it returns are those that the user sees. The table takes them
 * only after `spread`.
 */
export class Hasher {
  /** The keys, if they are numbers with the default hash. Hot paths read these directly. */
  readonly numbers: Float64Array | undefined;
  /** Every default hash starts from this, which is derived from the world's hash seed. */
  seed = 0;
  private readonly core: ContainerContext;
  /** Holds a number for `hashNumber`, which reads from an array so that nothing is boxed. */
  private readonly scratch = new Float64Array(1);

  constructor(
    readonly keys: Keys,
    readonly userHash: Matcher["hash"] | undefined,
    readonly userEquals: Matcher["equals"] | undefined,
  ) {
    this.core = keys.source.core;
    this.numbers = userHash === undefined ? keys.numbers : undefined;
    this.core.hashSeed.subscribe(this);
  }

  reseed(seed: Float64Array): void {
    this.seed = hashNumber(0x1e3779b9, seed, 0);
  }

  /** The hash of the key in a slot. */
  hash(slot: number): number {
    const { numbers } = this;
    return numbers === undefined ? this.hashGeneral(slot) : hashNumber(this.seed, numbers, slot);
  }

  /** The hash of what a look-up is searching for. Without a matcher, it stores that in `PROBE`. */
  hashProbe(probe: unknown, matcher: Matcher | undefined): number {
    if (matcher !== undefined) return this.callHash(matcher.hash, probe);
    this.keys.probe(PROBE, probe);
    return this.hash(PROBE);
  }

  /** The hash for the table. A user's hash may be poor, so it is scrambled with the seed. */
  spread(hash: number): number {
    return this.userHash === undefined ? hash : hashInteger(this.seed, hash);
  }

  /** Whether two slots hold equal keys. */
  equal(a: number, b: number): boolean {
    const { numbers } = this;
    return numbers === undefined ? this.equalGeneral(a, b) : numbers[a] === numbers[b];
  }

  /** Whether the key in a slot matches a probe, which must have been through `hashProbe`. */
  matches(probe: unknown, matcher: Matcher | undefined, slot: number): boolean {
    if (matcher !== undefined) return this.callEquals(matcher.equals, probe, slot);
    // The user's functions may have overwritten `PROBE` with a look-up of their own.
    if (this.userHash !== undefined) this.keys.probe(PROBE, probe);
    return this.equal(PROBE, slot);
  }

  private hashGeneral(slot: number): number {
    const { keys, userHash } = this;
    if (userHash !== undefined) return this.callHash(userHash, keys.argumentAt(slot, 0));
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

  private equalGeneral(a: number, b: number): boolean {
    const { keys, userEquals } = this;
    if (userEquals !== undefined) return this.callEquals(userEquals, keys.argumentAt(a, 0), b);
    const { parts } = keys;
    if (parts === undefined) return equalByDefault(keys, a, b);
    for (let i = 0; i < parts.length; i++) if (!equalByDefault(parts[i], a, b)) return false;
    return true;
  }

  /**
   * Calls a user's hash function, which may return any number. One that is not a 32-bit integer is
   * hashed down to one, since truncating it would lose the fraction or the high bits.
   */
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
    const result: unknown = this.core.lock.run(equals, probe, this.keys.argumentAt(slot, 1));
    return Boolean(result);
  }
}

/** The default equality, for the keys of one column or one function. */
function equalByDefault({ numbers, values }: Keys, a: number, b: number): boolean {
  if (numbers !== undefined) return numbers[a] === numbers[b];
  const left = values[a];
  const right = values[b];
  if (!isTuple(left) || !isTuple(right)) return left === right;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return left.length === right.length;
}
