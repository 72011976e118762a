// Installs the dependencies of a folder (by default the project's root) if any is missing, so that
// each npm script works in a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = join(fileURLToPath(new URL("..", import.meta.url)), process.argv[2] ?? "");
const { devDependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const isInstalled = (name) => existsSync(join(folder, "node_modules", name, "package.json"));

if (!Object.keys(devDependencies).every(isInstalled)) {
  console.error("Installing dependencies...");
  // npm's output goes to stderr, to keep stdout clean for scripts that print JSON.
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund", {
    cwd: folder,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  process.exitCode = status ?? 1;
}
