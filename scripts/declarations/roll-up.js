// Has API Extractor join the modules of build/types into a file and a report for each entry point.
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { ENTRIES, path } from "./entries.js";

const report = (logLevel) => ({ logLevel, addToApiReportFile: false });

const configOf = (entry) =>
  ExtractorConfig.prepare({
    packageJsonFullPath: path("package.json"),
    configObject: {
      projectFolder: path(),
      mainEntryPointFilePath: entry.index,
      newlineKind: "lf",
      compiler: {
        skipLibCheck: true,
        overrideTsconfig: {
          compilerOptions: {
            module: "esnext",
            moduleResolution: "bundler",
            lib: ["es2022", "dom"],
            types: [],
            skipLibCheck: true,
          },
          files: [entry.index],
        },
      },
      dtsRollup: { enabled: true, untrimmedFilePath: entry.declarations },
      apiReport: {
        enabled: true,
        reportFileName: entry.report,
        reportFolder: path("build/api"),
        reportTempFolder: path("build/types"),
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        extractorMessageReporting: {
          default: report("error"),
          "ae-missing-release-tag": report("none"),
        },
        // The comments are JSDoc, which editors read, and not TSDoc.
        tsdocMessageReporting: { default: report("none") },
      },
    },
  });

/** A brand is a symbol that exists only in types, and that users must be unable to name. */
function isBrand({ messageId, text, sourceFilePath }) {
  if (messageId !== "ae-forgotten-export") return false;
  return readFileSync(sourceFilePath, "utf8").includes(`readonly [${text.split('"')[1]}]:`);
}

/**
 * API Extractor exports every class as a value (https://github.com/microsoft/rushstack/issues/3616).
 * The abstract ones are exported only as types, so this moves their `export` to an `export type`.
 */
function exportAbstractClassesAsTypes(fileName) {
  const file = ts.createSourceFile(
    fileName,
    readFileSync(fileName, "utf8"),
    ts.ScriptTarget.Latest,
  );
  const flags = ts.ModifierFlags.Export | ts.ModifierFlags.Abstract;
  const classes = file.statements.filter(
    (node) => (ts.getCombinedModifierFlags(node) & flags) === flags,
  );
  if (classes.length === 0) return;
  // The compiler's printer would drop the blank lines, so the keyword is cut from the text instead.
  let { text } = file;
  for (const { modifiers } of classes.toReversed()) {
    const [exportKeyword, next] = modifiers;
    text = text.slice(0, exportKeyword.getStart(file)) + text.slice(next.getStart(file));
  }
  const names = classes.map(({ name }) => name.text);
  writeFileSync(fileName, `${text}export type { ${names.join(", ")} };\n`);
}

/** Returns the faults, such as a type that is named but not exported, or a missing comment. */
export function rollUp() {
  mkdirSync(path("build/api"), { recursive: true });
  const configs = ENTRIES.map(configOf);
  const additionalEntryPoints = ENTRIES.map(({ index }) => index);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
  const faults = [];
  function messageCallback(message) {
    message.handled = true;
    if (message.logLevel !== "error" || isBrand(message)) return;
    faults.push(message.formatMessageWithLocation(path()));
  }
  for (const config of configs) {
    Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
  }
  for (const { declarations } of ENTRIES) exportAbstractClassesAsTypes(declarations);
  return faults;
}
