// Has the tests run the library as the package's build makes it, loaded by Node itself.
//
// Left to itself, Vitest runs each file of src/ as a module that reads its imports through getters,
// which is several times slower. Here every file is an entry point of one build. So a test can still
// import any file, and gets the same copy of it that the rest of the library uses.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build, mergeConfig, normalizePath, type Plugin, type UserConfig } from "vite";
import { configDefaults } from "vitest/config";

const root = normalizePath(join(import.meta.dirname, "../.."));
const fromRoot = (id: string) => normalizePath(id).replace(`${root}/`, "");

/** Each run has a folder of its own, because Stryker starts several at once. */
const OUTPUT = `build/tests/${process.pid}`;

/** The files that are built. The demos' simulations are among them, as their tests take longest. */
const SOURCES = /^(src|demos\/[^/]+\/simulation)\/.*\.ts$/;

/** Builds the sources, and returns the path of each one's built module by its own path. */
async function buildSources(library: UserConfig): Promise<Map<string, string>> {
  const names = ["src", "demos"]
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .map(normalizePath)
    .filter((file) => SOURCES.test(file))
    .map((file) => file.slice(0, -".ts".length));
  const entry = Object.fromEntries(names.map((name) => [name, `${root}/${name}.ts`]));
  // The core's group comes first. The other entry points are one module each, as in the package.
  const groups = [
    { debugName: "entries", name: (id: string) => /^src\/([^/]+)\//.exec(fromRoot(id))?.[1] },
  ];
  const config = mergeConfig(library, {
    build: { outDir: OUTPUT, rolldownOptions: { output: { codeSplitting: { groups } } } },
  });
  config.build.lib = { ...config.build.lib, entry };
  await build({ ...config, configFile: false, root, logLevel: "warn" });
  return new Map(names.map((name) => [entry[name], `${root}/${OUTPUT}/${name}.js`]));
}

/** A plugin that resolves each import of a source to its module in a build by `library`. */
export function builtSource(library: UserConfig): Plugin {
  let modules: Promise<Map<string, string>> | undefined;
  return {
    name: "built-source",
    enforce: "pre",
    apply: (_, { command }) => command === "serve" && process.env.VITEST !== undefined,

    config: () => ({
      server: { watch: { ignored: [`${root}/build/**`] } },
      test: {
        server: { deps: { external: [] } },
        // Source maps lead from the chunks back to src/. The entry points only export from the chunks.
        coverage: {
          include: [`${OUTPUT}/*.js`],
          exclude: [`${OUTPUT}/src/**`],
          excludeAfterRemap: true,
        },
        forceRerunTriggers: [...configDefaults.forceRerunTriggers, `${root}/{src,demos}/**`],
      },
    }),

    configureVitest({ vitest }) {
      // Vitest can measure only the modules that it runs itself. The core is one module even so.
      const { coverage, server } = vitest.config;
      if (!coverage.enabled) server.deps!.external!.push(new RegExp(`/${OUTPUT}/`));

      vitest.onClose(() => rmSync(join(root, OUTPUT), { recursive: true, force: true }));
      // In watch mode, forget the build and the imports that were resolved to it.
      vitest.onTestsRerun(() => {
        modules = undefined;
        for (const { moduleGraph } of Object.values(vitest.vite.environments)) {
          moduleGraph.invalidateAll();
        }
      });
    },

    async resolveId(source, importer, options) {
      const resolved = await this.resolve(source, importer, options);
      if (!resolved || !SOURCES.test(fromRoot(resolved.id))) return resolved;
      modules ??= buildSources(library);
      return (await modules).get(resolved.id);
    },
  };
}
