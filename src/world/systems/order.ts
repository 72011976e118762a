/** Works out the order in which systems run. */
import { fail } from "../../base/errors.js";
import type { SystemEntry } from "./system.js";

export type Systems = ReadonlyMap<string, SystemEntry>;

/**
 * Orders systems by phase, and then as they were added, except that each is preceded by those that
 * must run before it. Names that are not among them are ignored.
 * @throws {HookworkError} `SYSTEM_CYCLE`.
 */
export function orderSystems(systems: Systems): SystemEntry[] {
  const predecessors = predecessorsOf(systems);
  const order = new Set<SystemEntry>();
  // Each system on the path waits for the one after it.
  const path: SystemEntry[] = [];
  for (const root of [...systems.values()].sort((a, b) => a.rank - b.rank)) {
    for (path.push(root); path.length > 0;) {
      const system = path[path.length - 1];
      const awaited = predecessors.get(system)?.find((other) => !order.has(other));
      if (awaited === undefined) {
        order.add(system);
        path.pop();
      } else if (path.includes(awaited)) refuseCycle(path.slice(path.indexOf(awaited)));
      else path.push(awaited);
    }
  }
  return [...order];
}

/** @throws {HookworkError} `UNKNOWN_SYSTEM` if `before` or `after` names no system. */
export function checkSystemNames(systems: Systems): void {
  for (const system of systems.values()) {
    for (const option of ["before", "after"] as const) {
      const unknown = system[option].find(
        (name) => !systems.has(name) && !system.removedNames.has(name),
      );
      if (unknown === undefined) continue;
      fail(
        "UNKNOWN_SYSTEM",
        `${system.label} is to run ${option} "${unknown}", but there is no such system. ` +
          `Add it, or name one of "${[...systems.keys()].join('", "')}".`,
      );
    }
  }
}

/** For each system, those that must run before it, in the order that they were added. */
function predecessorsOf(systems: Systems): Map<SystemEntry, SystemEntry[]> {
  const all = [...systems.values()];
  const places = new Map(all.map((system, i) => [system, i]));
  const predecessors = new Map(all.map((system): [SystemEntry, SystemEntry[]] => [system, []]));
  const require = (first: SystemEntry | undefined, second: SystemEntry | undefined): void => {
    if (first === undefined || second === undefined) return;
    if (first.rank > second.rank) refuseAcrossPhases(first, second);
    predecessors.get(second)?.push(first);
  };
  for (const system of all) {
    for (const name of system.before) require(system, systems.get(name));
    for (const name of system.after) require(systems.get(name), system);
  }
  for (const list of predecessors.values()) {
    list.sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  }
  return predecessors;
}

function refuseCycle(waiting: readonly SystemEntry[]): never {
  const names = [...waiting, waiting[0]].reverse().map(({ name }) => `"${name}"`);
  fail(
    "SYSTEM_CYCLE",
    `These systems must each run before the next: ${names.join(" -> ")}. ` +
      `Drop one before or after option.`,
  );
}

function refuseAcrossPhases(first: SystemEntry, second: SystemEntry): never {
  fail(
    "SYSTEM_CYCLE",
    `${first.label} must run before "${second.name}", but its phase "${first.phase}" comes after ` +
      `"${second.phase}". Change a phase, or drop the before or after option.`,
  );
}
