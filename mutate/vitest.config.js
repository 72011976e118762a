import { relative, resolve } from "node:path";
import { BaseSequencer } from "vitest/node";
import configure from "../vite.config.ts";

/** A fault's run ends at the first failure. */
class QuickestFirst extends BaseSequencer {
  async sort(files) {
    const { cache, config } = this.ctx;
    const timeOf = ({ moduleId }) =>
      cache.getFileTestResults(`:${relative(config.root, moduleId)}`)?.duration ?? 0;
    return files.toSorted((a, b) => timeOf(a) - timeOf(b));
  }
}

const chosen = JSON.parse(process.env.MUTATE_TESTS ?? "[]").map((path) =>
  /\.tsx?$/.test(path) ? path : `${path}/**/*.test.{ts,tsx}`,
);

export default (environment) => {
  const config = configure(environment);
  return {
    ...config,
    cacheDir: resolve("build/cache"),
    test: {
      ...config.test,
      ...(chosen.length > 0 ? { include: chosen } : { exclude: ["test/{bench,demos}/**"] }),
      env: { HOOKWORK_RUNS: "1", HOOKWORK_SHRINK: "0" },
      // Stryker runs the tests in threads, which take no flags of V8.
      execArgv: [],
      maxWorkers: 1,
      sequence: { sequencer: QuickestFirst },
      typecheck: { enabled: false },
    },
  };
};
