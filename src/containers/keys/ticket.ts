import { isObject, refuse } from "../../base/arguments.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { fail } from "../../base/errors.js";
import type { Membership } from "../../world/membership/membership.js";

/** What `insertCheck` found. It is good until a member joins, leaves or is re-keyed, or until a restore. */
export interface Ticket {
  /** Whether no member has the key. */
  readonly isFree: boolean;
  /** The first member that has it, or `NONE`. */
  readonly holder: Entity;
}

/** What a container needs to know of a ticket that it has issued. */
export class TicketInternals {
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

/** The inside of a ticket. Throws for anything else. */
export let ticketInternalsOf: (ticket: Ticket) => TicketInternals;

export class IssuedTicket implements Ticket {
  readonly #stub = new TicketInternals();

  static {
    ticketInternalsOf = (ticket) =>
      isObject(ticket) && #stub in ticket
        ? ticket.#stub
        : refuse("A ticket", "the result of insertCheck", ticket);
  }

  get isFree(): boolean {
    return this.#stub.holder === NONE;
  }

  get holder(): Entity {
    return this.#stub.holder;
  }
}

export function refuseTicket({ label }: Membership, { issuer }: TicketInternals): never {
  const fault = issuer?.label === label ? "has changed since it issued" : "did not issue";
  fail("STALE_TICKET", `${label} ${fault} this ticket. Call insertCheck again.`);
}
