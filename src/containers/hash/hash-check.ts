import { NONE, type Entity } from "../../world/entities/entity.js";
import { broken } from "../../base/errors.js";
import { keySlot } from "../keys/keys.js";
import type { HashStructure } from "./hash-structure.js";

/** The most calls of the user's `equals` in the search for a disagreement: all pairs of 5,000. */
const MAX_COMPARISONS = 5000 ** 2;

/** Verifies a hash set's table, and that the user's functions agree with it and with each other. */
export function checkHashes(structure: HashStructure): void {
  checkLinks(structure);
  const { table, hasher, membership } = structure;
  const leaders: Entity[] = [];
  for (let e = structure.first(); e !== NONE; e = structure.next(e)) {
    const hash = hasher.hash(keySlot(e));
    if (hash !== structure.hashOf(e) || hasher.spread(hash) !== table.hashOf(e)) {
      broken(membership.label, `the key of entity ${e} no longer has the hash that is stored`);
    }
    if (table.isLeader(e)) leaders.push(e);
  }
  for (const leader of leaders) checkGroup(structure, leader);
  if (hasher.userEquals !== undefined) checkAgreement(structure, leaders);
}

function checkLinks({ table, membership }: HashStructure): void {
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

function checkGroup(structure: HashStructure, leader: Entity): void {
  const { label } = structure.membership;
  for (let e = leader; e !== NONE; e = structure.table.nextInGroup(e)) {
    const found = structure.leaderOf(keySlot(e), structure.hashOf(e));
    if (found !== leader) {
      const other = found === NONE ? `does not equal that of entity ${leader}` : `finds ${found}`;
      broken(label, `the key of entity ${e} ${other}. Make equals give one answer for two keys`);
    }
    if (e !== leader && structure.mayNotRepeat(keySlot(e))) {
      broken(label, `entities ${leader} and ${e} have one key`);
    }
  }
}

/** Only trying pairs can show that two groups have one key. Among very many, it tries near ones. */
function checkAgreement({ hasher, membership }: HashStructure, leaders: Entity[]): void {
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
