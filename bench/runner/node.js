// The engine that gives each job a Node process of its own.
import { fork } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { describeMachine, JOB_LIMIT_MS } from "./engine.js";

const MEASURE = fileURLToPath(new URL("../measure.js", import.meta.url));

async function run({ name, contender, isSmoke }) {
  const child = fork(MEASURE, [name, contender, isSmoke ? "smoke" : "measure"], {
    execArgv: ["--expose-gc"],
    // Some peers keep their development checks otherwise.
    env: { ...process.env, NODE_ENV: "production" },
    serialization: "advanced",
    silent: true,
    timeout: JOB_LIMIT_MS,
  });
  let [outcome, output, errors] = [undefined, "", ""];
  child.on("message", (message) => (outcome = message));
  child.stdout.setEncoding("utf8").on("data", (text) => (output += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (errors += text));
  const [code, signal] = await once(child, "close");
  if (outcome) return { ...outcome, output };
  if (child.killed) throw new Error(`It was stopped after ${JOB_LIMIT_MS / 1000} s.`);
  throw new Error(errors.trim() || `Its process ended (${signal ?? code}) without a result.`);
}

export const openNode = () => ({
  name: "Node",
  version: `Node ${process.versions.node}`,
  machine: describeMachine(),
  lanes: availableParallelism(),
  run,
  close() {},
});
