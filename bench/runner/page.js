// Builds a case for the browser.
import { existsSync } from "node:fs";
import { bundle, projectPath } from "./bundle.js";

/** A module of bench/ that needs Node has a stand-in beside it: `run.browser.js` for `run.js`. */
const standIns = {
  name: "stand-ins",
  enforce: "pre",
  async resolveId(source, importer) {
    if (!source.startsWith(".") || !source.endsWith(".js")) return undefined;
    const standIn = (await this.resolve(source, importer))?.id.replace(/\.js$/, ".browser.js");
    const isOurs = standIn?.endsWith(".browser.js") && !standIn.includes("/node_modules/");
    return isOurs && existsSync(standIn) ? standIn : undefined;
  },
};

/** The modules by their files' names. `main.js` exports `measure`; each peer is loaded on demand. */
export function buildPage(name) {
  const quoted = (path) => JSON.stringify(projectPath(path));
  const program = `
    import * as definition from ${quoted(`bench/cases/${name}.js`)};
    import { measureContender } from ${quoted("bench/runner/sampling.js")};
    export const measure = (name, options) => measureContender(definition, name, options);`;
  return bundle(program, { minify: false, plugins: [standIns] });
}
