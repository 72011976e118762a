import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/**
 * Compiles a C++ contender if it has changed, and runs it. Returns the result that it prints or,
 * where it cannot be compiled, `{ skipped }` with the reason.
 */
export function runNative(name, args, input) {
  const [source, binary] = [path(`${name}.cpp`), path(`../../build/native/${name}`)];
  if (!existsSync(binary) || statSync(binary).mtimeMs < statSync(source).mtimeMs) {
    mkdirSync(path("../../build/native"), { recursive: true });
    const flags = ["-O2", "-DNDEBUG", "-std=c++17", source, "-o", binary];
    const { error, status, stderr } = spawnSync("g++", flags, { encoding: "utf8" });
    if (error || /boost.*No such file/.test(stderr))
      return { skipped: "needs g++ and libboost-dev" };
    if (status !== 0) throw new Error(stderr);
  }
  return JSON.parse(execFileSync(binary, args.map(String), { input }));
}
