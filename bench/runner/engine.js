// What the engines share. An engine is `{ name, version, machine, lanes, run, close }`, where
// `run({ name, contender, isSmoke })` measures one contender in isolation, and `lanes` is how many
// jobs of a smoke run may go at once.
import { cpus } from "node:os";

/** A job that takes longer has hung. */
export const JOB_LIMIT_MS = 300_000;

export const describeMachine = () => `${cpus().length} x ${cpus()[0]?.model.trim() ?? "CPU"}`;
