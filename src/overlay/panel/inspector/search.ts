/**
 * Finds the entities that match the text in the inspector's search box. It defines no query,
 * because a world keeps every query for good.
 */
import { hasBit, setBit } from "../../../algorithms/bits.js";
import { GraphState } from "../../../containers/graph/graph-state.js";
import type { Core } from "../../../world/core.js";
import { MAX_ENTITY, NONE, type Entity } from "../../../world/entities/entity.js";
import type { Field } from "../../../world/fields/field.js";
import type { Membership } from "../../../world/membership/membership.js";
import { isProfiled, splitLabel } from "../../recorder/container-stats.js";
import { storesOf } from "./connections.js";

interface Matches {
  /** The first few matches in ascending order, but an entity whose number was typed comes first. */
  readonly entities: readonly Entity[];
  readonly total: number;
}

type Test = (entity: Entity) => boolean;

/** The text that finds the members of one container, relation or graph, and nothing else. */
export const membersSearch = (tag: string): string => `in:${tag}`;

const searchFor = ({ label }: Membership): string => membersSearch(splitLabel(label).name);

/** The entities that match every word of `text`. O(entities), for each field that is read. */
export function search(core: Core, text: string, limit: number): Matches {
  const sets = wordsOf(core, text).map((word) => matchesOf(core, word));
  const numbered = entityNumbered(core, text.trim());
  const entities = numbered === NONE ? [] : [numbered];
  let total = entities.length;
  for (let e = core.living.first(); e !== NONE; e = core.living.next(e)) {
    if (e !== numbered && isInAll(sets, e) && total++ < limit) entities.push(e);
  }
  return { entities, total };
}

/**
 * Splits a search into lower-case words. Text that is a whole name stays one word, since a name may
 * have spaces. An exact `in:` search also keeps its case, since two names may differ only by that.
 */
function wordsOf(core: Core, text: string): string[] {
  if (containerMemberships(core).some((members) => searchFor(members) === text)) return [text];
  const whole = text.trim().toLowerCase();
  if (namedMemberships(core).some(({ name }) => name === whole)) return [whole];
  const words = whole.replace(/\s*([<=>])\s*/g, "$1").split(/\s+/);
  return words.filter((word) => word !== "");
}

function isInAll(sets: readonly Int32Array[], entity: Entity): boolean {
  for (let i = 0; i < sets.length; i++) if (!hasBit(sets[i], entity)) return false;
  return true;
}

/** The living entity whose number or handle is `word`, or else `NONE`. */
function entityNumbered({ entities }: Core, word: string): Entity {
  const number = /^#?\d+$/.test(word) ? Number(word.replace("#", "")) : NONE;
  if (number <= MAX_ENTITY) return entities.isAlive(number) ? number : NONE;
  return Number.isSafeInteger(number) ? entities.resolve(number) : NONE;
}

/** The members of each container and relation, and the entities that have edges in each graph. */
function containerMemberships(core: Core): Membership[] {
  return core.registry.holders
    .filter(isProfiled)
    .map((holder) => (holder instanceof GraphState ? holder.endpoints : holder.membership));
}

/** The membership of each component and container, with its name in lower case. */
function namedMemberships(core: Core): { name: string; members: Membership }[] {
  const components = storesOf(core).map((store) => store.membership);
  return [...components, ...containerMemberships(core)].map((members) => ({
    name: splitLabel(members.label).name.toLowerCase(),
    members,
  }));
}

/**
 * A bitset of the entities that match one word: by a component or container, a field, or a number.
 */
function matchesOf(core: Core, word: string): Int32Array {
  const bits = new Int32Array((core.entities.highest >>> 5) + 1);
  const include = (members: Membership, test?: Test): void => {
    for (let e = members.first(); e !== NONE; e = members.next(e)) {
      if (test === undefined || test(e)) setBit(bits, e);
    }
  };
  const containers = containerMemberships(core);
  const chosen =
    containers.find((members) => searchFor(members) === word) ??
    containers.find((members) => searchFor(members).toLowerCase() === word);
  if (chosen !== undefined) {
    include(chosen);
    return bits;
  }
  const sets = namedMemberships(core);
  // A word that is a whole name matches only that name, so "active" does not find "inactive".
  const exact = sets.filter(({ name }) => name === word);
  const named = exact.length > 0 ? exact : sets.filter(({ name }) => name.includes(word));
  for (const { members } of named) include(members);
  for (const store of storesOf(core)) {
    store.fields.forEach((field, i) => {
      const test = comparisonTest(field, store.names[i], word) ?? substringTest(field, word);
      if (test !== undefined) include(store.membership, test);
    });
  }
  const numbered = entityNumbered(core, word);
  if (numbered !== NONE) setBit(bits, numbered);
  return bits;
}

/** A function that reads a string field in lower case, or `undefined` for any other field. */
function textReaderOf(field: Field): ((entity: Entity) => string) | undefined {
  const { traits, column } = field;
  if (traits.value !== "string") return undefined;
  const names = traits.choices?.map((name) => name.toLowerCase());
  if (names !== undefined) return (e) => names.at(column[e] as number) ?? "";
  return (e) => String(field.read(e)).toLowerCase();
}

function substringTest(field: Field, word: string): Test | undefined {
  const read = textReaderOf(field);
  return read && ((e) => read(e).includes(word));
}

/** The test for a word such as `hp<10` or `Unit.state=idle`, if it names this field. */
function comparisonTest(field: Field, name: string, word: string): Test | undefined {
  const parts = /^(.+?)(<=|>=|[<=>])(.+)$/.exec(word);
  const isComparable = field.traits.value !== "object" && field.traits.value !== "array";
  if (parts === null || !isComparable) return undefined;
  const [, subject, operator, wanted] = parts;
  if (subject !== name.toLowerCase() && subject !== field.label.toLowerCase()) return undefined;
  const read = textReaderOf(field);
  if (read !== undefined) return (e) => operator === "=" && read(e) === wanted;
  const number = wanted === "true" ? 1 : wanted === "false" ? 0 : Number(wanted);
  const bound = field.traits.round?.(number) ?? number;
  return (e) => {
    const value = Number(field.traits.isEncoded === true ? field.read(e) : field.column[e]);
    if (Number.isNaN(value)) return wanted === "nan";
    const relation = value < bound ? "<" : value > bound ? ">" : value === bound ? "=" : "?";
    return operator.includes(relation);
  };
}
