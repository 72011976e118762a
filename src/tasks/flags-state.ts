import type { StateHolder } from "../base/state-stream.js";
import type { FlagGroup } from "./flag-group.js";

/** Makes the value of shared flags part of snapshots and saves. */
export function enlistFlags(name: string, group: FlagGroup): void {
  const { core } = group.kernel;
  const state: StateHolder = {
    transferState: (stream) => void (group.raised = stream.integer(group.raised)),
    reset: () => void (group.raised = 0),
  };
  core.registry.add({ name, state, saved: { kind: "flags", inner: group } });
  // A cosmetic task may be waiting for flags that have come back up.
  core.afterRestore.add(() => {
    const { raised } = group;
    group.raised = 0;
    group.raise(raised);
  });
}
