import { isObject, refuse } from "../../base/arguments.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { fail } from "../../base/errors.js";
import type { Membership } from "../../world/membership/membership.js";

/**
 * What `insertCheck` found. It is valid until a member is inserted, erased or re-keyed, or until a
 * restore.
 */
export interface Ticket {
  /** Whether no member has the key. */
  readonly isFree: boolean;
  /** The first member that has it, or `NONE`. */
  readonly holder: Entity;
}

/**
 * The inside of a ticket: what `insertCheck` found, and what `insertCommit` needs in order to tell
 * whether that is out of date.
 */
export class TicketInternals {
  holder = NONE;
  /** Where the key goes. What this means is up to the structure. */
  place = NONE;
  /** The membership of the container that issued it. */
  issuer: Membership | undefined = undefined;
  /**
   * The structure's `version`, the container's size and the world's count of restores at that time.
   */
  version = 0;
  size = 0;
  restores = 0;
}

/** The inside of a ticket. It throws for anything that is not a ticket. */
export let ticketInternalsOf: (ticket: Ticket) => TicketInternals;

/** The object that users hold. */
export class IssuedTicket implements Ticket {
  readonly #internals = new TicketInternals();

  // `insertCheck` may make a ticket on every call, and `hide` is too slow for that.
  static {
    ticketInternalsOf = (ticket) =>
      isObject(ticket) && #internals in ticket
        ? ticket.#internals
        : refuse("A ticket", "the result of insertCheck", ticket);
  }

  get isFree(): boolean {
    return this.#internals.holder === NONE;
  }

  get holder(): Entity {
    return this.#internals.holder;
  }
}

/** Throws `STALE_TICKET`, for a ticket that is out of date or is another container's. */
export function refuseTicket({ label }: Membership, { issuer }: TicketInternals): never {
  const fault = issuer?.label === label ? "has changed since it issued" : "did not issue";
  fail("STALE_TICKET", `${label} ${fault} this ticket. Call insertCheck again.`);
}
