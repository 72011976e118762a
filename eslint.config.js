import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/**
 * The entry points besides the core, and the one package that each may import. The direction of
 * imports inside src/ is held by .dependency-cruiser.js.
 */
const peers = { threads: "", overlay: "stats.js", pixi: "pixi.js", react: "react" };

const forbidImports = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

/**
 * The first halves of operations that must be paired, and the scoped helper that pairs each. Where a
 * helper is too slow, disable the rule for that line and give the reason after `--`.
 */
const UNPAIRED = {
  "stack.scoped": `AssignmentExpression[operator="="][left.property.name="top"]:matches([left.object.name="stack"], [left.object.property.name="stack"])`,
  "entities.whileHeld": `CallExpression[callee.property.name="hold"]:not([callee.object.type="ThisExpression"])`,
  "lock.run": `UpdateExpression[operator="++"][argument.object.property.name="lock"], UpdateExpression[operator="++"][argument.object.name="lock"]`,
};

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
  forbidImports(["src/**"], "^[^.]", "The core imports no package."),
  Object.entries(peers).map(([entry, peer]) =>
    forbidImports(
      [`src/${entry}/**`],
      `^(?!${peer}$)[^.]`,
      `src/${entry} imports no package${peer && ` but ${peer}`}.`,
    ),
  ),
  {
    files: ["src/**"],
    ignores: Object.keys(peers).map((entry) => `src/${entry}/**`),
    rules: { "no-restricted-globals": ["error", ...Object.keys(globals.browser)] },
  },
  {
    files: ["src/**"],
    // It pairs a hold and the lock with each transaction.
    ignores: ["src/world/transactions/mutator.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...Object.entries(UNPAIRED).map(([helper, selector]) => ({
          selector,
          message: `Use ${helper}, which cleans up even if an error is thrown.`,
        })),
      ],
    },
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
