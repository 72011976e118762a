import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** The folders of src/, lowest first. Each may import only from those before it. */
const core = [
  "base",
  "algorithms",
  "world",
  "resources",
  "events",
  "tracking",
  "containers",
  "math",
  "loop",
  "tasks",
  "snapshots",
  "serialize",
  "rollback",
];
/** The other entry points, and the one package that each may import. They do not import each other. */
const peers = { threads: "", overlay: "stats.js", pixi: "pixi.js", react: "react" };
const layers = [...core, ...Object.keys(peers)];

const forbidImports = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

export default defineConfig(
  globalIgnores(["**/dist", "build", "coverage", "test-results"]),
  js.configs.recommended,
  ts.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "demos/**/*.{ts,tsx}", "starter/src/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // Overloads infer types where a union of their parameters cannot.
      "@typescript-eslint/unified-signatures": "off",
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  {
    // Its own tsconfig.json looks for an installed Hookwork.
    files: ["starter/src/*.ts"],
    languageOptions: { parserOptions: { projectService: false, project: "tsconfig.json" } },
  },
  layers.map((layer, i) => {
    const others = layers.slice(Math.min(i, core.length)).filter((name) => name !== layer);
    const packages = `^(?!${peers[layer] ?? ""}$)[^.]`;
    return forbidImports(
      [`src/${layer}/**`],
      [packages, "\\.\\./index\\.js$", ...others.map((name) => `\\.\\./${name}/`)].join("|"),
      `src/${layer} imports no package but its own peer, and none of: ${others.join(", ")}.`,
    );
  }),
  {
    files: core.map((layer) => `src/${layer}/**`),
    rules: { "no-restricted-globals": ["error", ...Object.keys(globals.browser)] },
  },
  // What these define is used by the examples that are placed in them.
  {
    files: ["test/docs/pages/**"],
    rules: { "@typescript-eslint/no-unused-vars": "off", "no-useless-assignment": "off" },
  },
  forbidImports(["demos/**"], "/src/", 'Demos import the library as "hookwork".'),
  {
    ...forbidImports(
      ["demos/*/simulation/**"],
      "^(?!\\./|hookwork(/threads)?$)",
      'A simulation runs anywhere, so it imports only "hookwork" and its own files.',
    ),
  },
  {
    files: ["demos/*/simulation/**"],
    rules: { "no-restricted-globals": ["error", "window", "document", "navigator", "process"] },
  },
);
