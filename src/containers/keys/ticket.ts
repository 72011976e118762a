import { refuse } from "../../world/arguments.js";
import { NONE, type Entity } from "../../world/entity.js";
import { fail } from "../../world/errors.js";
import type { Membership } from "../../world/membership.js";

/** What `insertCheck` found. It is good until a member joins, leaves or is re-keyed, or until a restore. */
export interface Ticket {
  /** Whether no member has the key. */
  readonly isFree: boolean;
  /** The first member that has it, or `NONE`. */
  readonly holder: Entity;
}

export class IssuedTicket implements Ticket {
  isFree = true;
  holder = NONE;
  /** Where the key goes. What this means is up to the structure. */
  place = NONE;
  issuer: Membership | undefined = undefined;
  /** The structure's count of changes, and of members, when this was issued. */
  version = 0;
  size = 0;
  /** How often the world had been restored. */
  restores = 0;
}

export function checkTicket(ticket: unknown): asserts ticket is IssuedTicket {
  if (!(ticket instanceof IssuedTicket)) refuse("A ticket", "the result of insertCheck", ticket);
}

export function refuseTicket({ label }: Membership, { issuer }: IssuedTicket): never {
  const fault = issuer?.label === label ? "has changed since it issued" : "did not issue";
  fail("STALE_TICKET", `${label} ${fault} this ticket. Call insertCheck again.`);
}
