import { describe } from "../../base/errors.js";
import { MAX_ENTITY, type Entity } from "../../world/entities/entity.js";
import { keyOf, type Image, type Section } from "../model/image.js";
import { sheetOf, sheetsOf, type Sheet } from "../model/sheet.js";
import type { Node } from "./json/node.js";

/**
 * The image that is read from a scene, with the place in the text that each of its parts came from.
 */
export class Scene implements Image {
  readonly sections: Section[] = [];
  /**
   * The node of each row, by a sheet's array of entities or a column's array of values. Those
   * arrays are the keys because they stay the same when a migration renames what holds them.
   */
  readonly rowNodes = new WeakMap<object, readonly (Node | undefined)[]>();
  /** The node of each section in the editable part, by `keyOf`. */
  readonly sectionNodes = new Map<string, Node>();
  /** The node of each section under "state", by `keyOf`. */
  readonly stateNodes = new Map<string, Node>();
  private readonly byKey = new Map<string, Section>();

  constructor(
    readonly root: Node,
    readonly entities: SceneEntities,
    readonly version: number,
  ) {
    this.add("world", "", { entities: sheetOf(Int32Array.from(entities.numbers.values()).sort()) });
  }

  /** Adds sheets to a section, which it first adds to the image if it is new. */
  add(kind: string, name: string, sheets: Readonly<Record<string, Sheet>>): Section {
    const key = keyOf({ kind, name });
    let section = this.byKey.get(key);
    if (section === undefined) {
      this.byKey.set(key, (section = { kind, name, sheets: new Map() }));
      this.sections.push(section);
    }
    for (const [role, sheet] of sheetsOf(sheets)) section.sheets.set(role, sheet);
    return section;
  }
}

/** What messages say was expected, where a scene lists entities. */
export const NAMES = "an array of names of entities";

/** The entities of a scene: the number and the node of each, by name. */
export class SceneEntities {
  /** The number of each name, in the order of the file. */
  readonly numbers = new Map<string, Entity>();
  /** The numbers that "state" has for entities that an edit has deleted. */
  readonly deleted: Entity[] = [];

  /** `saved` is the "numbers" of "state". An entity that it lacks takes the lowest free number. */
  constructor(
    readonly nodes: ReadonlyMap<string, Node>,
    saved: Node | undefined,
  ) {
    const owners = new Map<Entity, string>();
    for (const [name, node] of saved?.entries("an object with the number of each entity") ?? []) {
      const number = node.integer(1, MAX_ENTITY);
      const owner = owners.get(number);
      if (!nodes.has(name)) this.deleted.push(number);
      else if (owner === undefined) owners.set(number, name);
      else {
        const cause = `The number ${number} is also that of ${describe(owner)}.`;
        node.refuse(`${cause} Remove one of the two lines.`);
      }
    }
    let free = 0;
    for (const name of nodes.keys()) {
      const number = saved?.get(name)?.value as Entity | undefined;
      if (number === undefined) {
        free++;
        while (owners.has(free)) free++;
      }
      this.numbers.set(name, number ?? free);
    }
  }

  /**
   * The entity with a name. Editors differ invisibly in how they encode an accent, so it tries each
   * form.
   */
  find(name: string): Entity | undefined {
    const { numbers } = this;
    return (
      numbers.get(name) ?? numbers.get(name.normalize("NFC")) ?? numbers.get(name.normalize("NFD"))
    );
  }

  /** The entity that a node names. */
  entityAt(node: Node): Entity {
    const name = nameAt(node);
    return this.find(name) ?? node.refuse(this.explainMissing(name));
  }

  /** The message for a name that no entity has. It suggests a similar name, if there is one. */
  explainMissing(name: string): string {
    const fold = (text: string): string => text.normalize("NFKC").trim().toLowerCase();
    const folded = fold(name);
    const alike = [...this.nodes.keys()].find((other) => fold(other) === folded);
    const cause = `No entity is named ${describe(name)}.`;
    if (alike !== undefined) return `${cause} Did you mean ${describe(alike)}?`;
    return `${cause} Add it under "entities", or remove this.`;
  }

  /** Replaces each number `n` with `entities[n - 1]`, for a merge. */
  renumber(entities: Int32Array): void {
    for (const [name, number] of this.numbers) this.numbers.set(name, entities[number - 1]);
  }

  nameOf(entity: Entity): string | undefined {
    for (const [name, number] of this.numbers) if (number === entity) return name;
    return undefined;
  }
}

export const nameAt = (node: Node): string =>
  typeof node.value === "string" ? node.value : node.expected("the name of an entity, in quotes");
