/**
 * Reads the text of a scene into an image. The editable part is read here, and "state" in
 * read-state.ts. The values of fields stay plain data until `convertFields` gives them their types.
 */
import { fail } from "../../base/errors.js";
import type { Data } from "../../base/plain-data.js";
import type { Entity } from "../../world/entities/entity.js";
import { keyOf } from "../model/image.js";
import { columnOf, sheetOf, type Sheet } from "../model/sheet.js";
import { EDITABLE_KINDS, FORMAT } from "./format.js";
import { checkDistinct, type Node } from "./json/node.js";
import { parse } from "./json/parse.js";
import { readState, type SceneContext } from "./read-state.js";
import { NAMES, Scene, SceneEntities } from "./scene.js";
import { jsonToData } from "./values.js";

/** Without "state", a scene's entities are numbered from 1, in the order of the file. */
export function readScene(text: string, core: SceneContext, includesState: boolean): Scene {
  const root = parse(text);
  checkFormat(root);
  const state = includesState ? root.get("state") : undefined;
  state?.checkKeys(["numbers", "sections"]);
  const entities = root.get("entities")?.entries("an object with the entities by name");
  const sceneEntities = new SceneEntities(entities ?? new Map(), state?.get("numbers"));
  const scene = new Scene(root, sceneEntities, root.get("version")?.integer(0, 2 ** 32 - 1) ?? 0);
  readEditable(scene);
  readState(scene, state?.get("sections"), core);
  return scene;
}

/** Refuses JSON that is not a scene, has a newer format, or has an unknown key at the top. */
function checkFormat(root: Node): void {
  const format = root.get("hookwork");
  if (format === undefined) {
    const remedy = `A scene has "hookwork": ${FORMAT} at the top.`;
    fail("NOT_A_SAVE", `This is JSON, but not a scene. ${remedy}`);
  }
  if (format.integer(1) > FORMAT) {
    const cause = `It is in format ${format.integer(1)}, and this Hookwork reads ${FORMAT}. Update Hookwork.`;
    format.refuse(cause, "NEWER_SAVE");
  }
  const editableKeys = Array.from(EDITABLE_KINDS.values(), ({ key }) => key);
  root.checkKeys(["hookwork", "version", ...editableKeys, "state"]);
}

type SectionReader = (scene: Scene, node: Node) => Record<string, Sheet>;

const READERS: Readonly<Record<string, SectionReader>> = {
  container: (scene, node) => ({ members: membersAt(scene, node.items(NAMES)) }),
  relation: readRelation,
  graph: readGraph,
  resource: (scene, node) => ({ values: withFields(scene, sheetOf(1), [node]) }),
};

function readEditable(scene: Scene): void {
  readComponents(scene);
  for (const [kind, { key }] of EDITABLE_KINDS) {
    if (kind === "component") continue;
    const nodes = scene.root.get(key)?.entries(`an object with the ${key} by name`);
    for (const [name, node] of nodes ?? []) {
      scene.sectionNodes.set(keyOf(scene.add(kind, name, READERS[kind](scene, node))), node);
    }
  }
}

/**
 * A scene lists components by entity. This regroups them by component, with the holders ascending.
 */
function readComponents(scene: Scene): void {
  const { nodes, numbers } = scene.entities;
  const components = new Map<string, { holders: Entity[]; rows: Node[] }>();
  for (const [name, entity] of [...numbers].sort((a, b) => a[1] - b[1])) {
    const own = nodes.get(name)?.entries("an object with its components by name");
    for (const [component, node] of own ?? []) {
      let found = components.get(component);
      if (found === undefined) components.set(component, (found = { holders: [], rows: [] }));
      found.holders.push(entity);
      found.rows.push(node);
    }
  }
  for (const [name, { holders, rows }] of components) {
    const values = withFields(scene, sheetAbout(scene, holders, rows), rows);
    scene.add("component", name, { values });
  }
}

function readRelation(scene: Scene, node: Node): Record<string, Sheet> {
  const { entities } = scene;
  const targets: Entity[] = [];
  const lists: Node[][] = [];
  for (const [name, list] of node.entries("an object with the members of each target")) {
    const target = entities.find(name) ?? list.refuse(entities.explainMissing(name));
    const items = list.items(NAMES);
    items.forEach(() => targets.push(target));
    lists.push(items);
  }
  const members = membersAt(scene, lists.flat());
  members.columns.set("target", columnOf("entity", targets));
  return { members };
}

function readGraph(scene: Scene, node: Node): Record<string, Sheet> {
  const edges = node.items("an array of edges");
  for (const edge of edges) edge.checkKeys(["from", "to", "data"]);
  const [from, to] = ["from", "to"].map((end) =>
    edges.map((edge) => scene.entities.entityAt(edge.require(end))),
  );
  checkDistinct(edges, (_, i) => `${from[i]} ${to[i]}`, "This edge");
  const ends = { from: columnOf("entity", from), to: columnOf("entity", to) };
  const rows = edges.map((edge) => edge.get("data"));
  const data = withFields(scene, sheetOf(edges.length), rows);
  // Even with no columns, "data" lets a migration write one.
  return { edges: sheetOf(edges.length, ends), data };
}

function membersAt(scene: Scene, nodes: readonly Node[]): Sheet {
  const members = nodes.map((node) => scene.entities.entityAt(node));
  checkDistinct(nodes, (_, i) => members[i], "This entity");
  return sheetAbout(scene, members, nodes);
}

function sheetAbout(scene: Scene, members: readonly Entity[], nodes: readonly Node[]): Sheet {
  const entities = Int32Array.from(members);
  scene.rowNodes.set(entities, nodes);
  return sheetOf(entities);
}

/** Gives a sheet a column for each field that any of its rows has. */
function withFields(scene: Scene, sheet: Sheet, rows: readonly (Node | undefined)[]): Sheet {
  const records = rows.map((row) => row?.entries("an object with the values by field, or {}"));
  // If each row had a field of its own, a small file could otherwise ask for any amount of memory.
  const limit = records.reduce((sum, record) => sum + 64 * (1 + (record?.size ?? 0)), 2 ** 14);
  const fields = new Map<string, (Node | undefined)[]>();
  records.forEach((record, row) => {
    for (const [name, cell] of record ?? []) {
      let cells = fields.get(name);
      if (cells === undefined) {
        if (fields.size * rows.length > limit)
          cell.refuse(`There are over ${fields.size} different fields here. Check their names.`);
        fields.set(name, (cells = new Array<Node | undefined>(rows.length).fill(undefined)));
      }
      cells[row] = cell;
    }
  });
  for (const [name, cells] of fields) {
    const values = cells.map((cell): Data => cell && jsonToData(cell));
    const given = cells.map((cell) => cell !== undefined);
    sheet.columns.set(name, { ...columnOf("data", values), given });
    scene.rowNodes.set(values, cells);
  }
  return sheet;
}
