import type { Core } from "./core.js";
import { DYING } from "./entities/entities.js";
import { broken } from "../base/errors.js";
import type { Membership } from "./membership/membership.js";

/** Verifies that a membership's bits, size and entries in the signatures agree. */
export function checkMembership(membership: Membership): void {
  const { core, id, label } = membership;
  core.signatures.settle();
  let count = 0;
  for (let e = 0; e <= core.entities.highest; e++) {
    const isMember = membership.has(e);
    if (isMember) count++;
    if (isMember && !core.entities.isAlive(e)) broken(label, `it holds dead entity ${e}`);
    if (isMember !== core.signatures.has(e, id)) {
      broken(label, `it and entity ${e} disagree about whether that is a member`);
    }
  }
  if (count !== membership.size) broken(label, `it has ${count} members, not ${membership.size}`);
}

export function checkCore(core: Core): void {
  core.entities.check();
  for (let e = 1; e <= core.entities.highest; e++) {
    if (core.entities.isAlive(e) && !core.living.has(e)) broken("The world", `it lost entity ${e}`);
    if (core.mutator.depth === 0 && core.entities.is(e, DYING)) {
      broken("The world", `entity ${e} is half destroyed`);
    }
  }
  core.signatures.all.forEach(checkMembership);
  for (const check of core.checks) check();
}
