// Holds the direction of imports in src/, those of types too. Run it alone with `npm run lint:imports`.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/**
 * The order inside each folder that has folders, lowest first. A part imports only from the parts
 * before it, so no circle of folders is possible. Parts in a list of their own do not import each
 * other. "*" stands for the files directly in the folder, apart from those that are named.
 */
// prettier-ignore
const ORDER = {
  "src": [
    "base", "algorithms", "world", "resources", "events", "tracking", "containers", "math", "loop",
    "tasks", "snapshots", "serialize", "rollback", ["index.ts", "threads", "overlay", "pixi", "react"],
  ],
  "src/algorithms": ["*", "heaps", "trees"],
  "src/world": [
    "entities", "membership", "transactions", "fields", "components", "spawn", "queries", "systems", "*",
  ],
  "src/containers": [
    "common", "keys", "list", ["ordered", "heap", "hash", "spatial", "relation", "graph", "custom"],
  ],
  "src/containers/spatial": ["storage", "searches", "*"],
  "src/serialize": ["model", "binary", "codecs", "*", "scenes"],
  "src/serialize/codecs": ["containers", "*"],
  "src/serialize/scenes": ["json", "*"],
  "src/threads": ["*", "locks", "concurrent", "pool", "index.ts"],
  "src/threads/concurrent": ["reclamation", "*", ["lists", "ellen", "feldman"]],
  "src/threads/pool": [["platform.ts", "types.ts"], "bindings", "*"],
  "src/overlay": ["recorder", "panel", "index.ts"],
  "src/overlay/panel": ["widgets", ["inspector", "views"], "*"],
};

const isFile = (part) => part.endsWith(".ts");

/** Says where the table and the disk disagree, in a folder and those below it. */
function listMismatches(folder) {
  const entries = readdirSync(join(import.meta.dirname, folder), { withFileTypes: true });
  const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  if (folders.length === 0 && !(folder in ORDER)) return [];
  const parts = ORDER[folder]?.flat() ?? [];
  const hasOtherFiles = entries.some(({ name }) => isFile(name) && !parts.includes(name));
  const unlisted = [...folders, ...(hasOtherFiles ? ["*"] : [])].filter(
    (name) => !parts.includes(name),
  );
  const gone = parts.filter((part) => part !== "*" && !entries.some(({ name }) => name === part));
  const row = `ORDER["${folder}"]`;
  return [
    ...unlisted.map((name) => `Add "${name}" to ${row}, after all that it imports.`),
    ...gone.map((name) => `Remove "${name}" from ${row}: it does not exist.`),
    ...folders.flatMap((name) => listMismatches(`${folder}/${name}`)),
  ];
}

/** A rule for each part of a folder, which forbids it the parts beside it and after it. */
function listRules([folder, levels]) {
  const named = levels
    .flat()
    .filter(isFile)
    .map((name) => `(?!${name}$)`)
    .join("");
  const patternOf = (part) => `^${folder}/${part === "*" ? `${named}[^/]+$` : `${part}(/|$)`}`;
  return levels.flatMap((level, i) =>
    [level].flat().flatMap((part) => {
      const others = levels
        .slice(i)
        .flat()
        .filter((other) => other !== part);
      if (others.length === 0) return [];
      return {
        name: `order:${folder}/${part}`,
        comment: `${folder}/${part} may not import from: ${others.join(", ")}. See .dependency-cruiser.js.`,
        severity: "error",
        from: { path: patternOf(part) },
        to: { path: others.map(patternOf) },
      };
    }),
  );
}

const mismatches = [
  ...listMismatches("src"),
  ...Object.keys(ORDER)
    .filter((folder) => !existsSync(join(import.meta.dirname, folder)))
    .map((folder) => `Remove ORDER["${folder}"]: it does not exist.`),
];
if (mismatches.length > 0) {
  throw new Error(
    ["The table in .dependency-cruiser.js does not match src/.", ...mismatches].join("\n  "),
  );
}

export default {
  forbidden: [
    ...Object.entries(ORDER).flatMap(listRules),
    {
      name: "circle",
      comment: "Have the lower file declare a small interface for what it needs of the higher one.",
      severity: "error",
      from: {},
      to: { circular: true },
    },
  ],
  options: { includeOnly: "^src/", tsPreCompilationDeps: true, skipAnalysisNotInRules: true },
};
