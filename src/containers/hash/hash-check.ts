/**
 * The `check` of a hash set. It verifies the table's links, and also the user's `hash` and
 * `equals`, since a set whose functions disagree silently fails to find its members.
 */
import type { AscendingSet } from "../../algorithms/ascending-set.js";
import type { HashTable } from "../../algorithms/hash-table.js";
import { broken } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership } from "../../world/membership/membership.js";
import { keySlot } from "../keys/keys.js";
import type { Hasher } from "./hasher.js";

/** What the check needs of a `HashStructure`. That class documents each of these. */
interface Checkable {
  readonly membership: Membership;
  readonly members: AscendingSet;
  readonly table: HashTable;
  readonly hasher: Hasher;
  hashOf(entity: Entity): number;
  leaderOf(slot: number, hash: number): Entity;
  mustBeUnique(slot: number): boolean;
}

/** The most calls of `equals` that `checkAgreement` makes: enough for every pair of 5,000 keys. */
const MAX_COMPARISONS = 5000 ** 2;

export function checkHashSet(structure: Checkable): void {
  checkLinks(structure);
  const { members, table, hasher, membership } = structure;
  const leaders: Entity[] = [];
  for (let e = members.first(); e !== NONE; e = members.next(e)) {
    const hash = hasher.hash(keySlot(e));
    if (hash !== structure.hashOf(e) || hasher.spread(hash) !== table.hashOf(e)) {
      broken(membership.label, `the key of entity ${e} no longer has the hash that is stored`);
    }
    if (table.isLeader(e)) leaders.push(e);
  }
  for (const leader of leaders) checkGroup(structure, leader);
  if (hasher.userEquals !== undefined) checkAgreement(structure, leaders);
}

/** Verifies that the buckets hold each member once, and nothing else. */
function checkLinks({ table, membership }: Checkable): void {
  const { label } = membership;
  let remaining = membership.size;
  if (remaining > table.bucketCount) broken(label, "it has too few buckets");
  for (let bucket = 0; bucket < table.bucketCount; bucket++) {
    let prev = NONE;
    for (let e = table.first(bucket); e !== NONE; prev = e, e = table.next(e)) {
      if (remaining-- === 0 || !membership.has(e) || !table.isSoundAt(bucket, prev, e)) {
        broken(label, `entity ${e} is chained wrongly`);
      }
    }
    if (table.last(bucket) !== prev) broken(label, `the links of entity ${prev} disagree`);
  }
  if (remaining !== 0) broken(label, "a member is missing from its bucket");
}

/** Verifies that a search for the key of each member of a group finds that group. */
function checkGroup(structure: Checkable, leader: Entity): void {
  const { label } = structure.membership;
  for (let e = leader; e !== NONE; e = structure.table.nextInGroup(e)) {
    const found = structure.leaderOf(keySlot(e), structure.hashOf(e));
    if (found !== leader) {
      const other = found === NONE ? `does not equal that of entity ${leader}` : `finds ${found}`;
      broken(label, `the key of entity ${e} ${other}. Make equals give one answer for two keys`);
    }
    if (e !== leader && structure.mustBeUnique(keySlot(e))) {
      broken(label, `entities ${leader} and ${e} have one key`);
    }
  }
}

/**
 * Verifies that no two groups have equal keys, as they can if `hash` tells apart keys that `equals`
 * does not. Only comparing pairs shows that. If there are too many pairs, each leader is compared
 * only with those that follow it closely.
 */
function checkAgreement({ hasher, membership }: Checkable, leaders: Entity[]): void {
  const reach = MAX_COMPARISONS / leaders.length;
  for (let i = 0; i < leaders.length; i++) {
    for (let j = i + 1; j < leaders.length && j <= i + reach; j++) {
      if (!hasher.equal(keySlot(leaders[i]), keySlot(leaders[j]))) continue;
      broken(
        membership.label,
        `hash and equals disagree: entities ${leaders[i]} and ${leaders[j]} have equal keys, ` +
          `but different hashes. Make hash ignore whatever equals ignores`,
      );
    }
  }
}
