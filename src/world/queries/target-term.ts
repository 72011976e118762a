import { lowestBit } from "../../algorithms/bits.js";
import { fail } from "../../base/errors.js";
import { createOpaque, hide } from "../../base/internals.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Filter } from "../membership/filter.js";
import type { Membership } from "../membership/membership.js";
import { Formula, type Term } from "../membership/terms.js";
import type { isPlace, SpawnDestination } from "../spawn/parts.js";
import type { LazyQuery, QueryContext } from "./lazy-query.js";
import { QueryCache, type QueryOwner } from "./query-cache.js";
import { TargetQuery, type TargetIndex } from "./target-query.js";

/** Matches the entities that are linked to one target. As a part of a spawn, it links to it. */
export interface TargetTerm extends Term {
  /** Only in types. */
  readonly [isPlace]: true;
}

/** The internals of a `TargetTerm`. It holds a handle, so it never comes to mean another entity. */
class TargetClause extends Formula implements QueryOwner, SpawnDestination {
  readonly isAutomatic = false;
  override readonly membership: Membership;
  readonly clauses: readonly Membership[];
  readonly key: string;
  readonly term: TargetTerm = Object.freeze(hide<TargetTerm>(createOpaque(), this));
  private queries: QueryCache | undefined = undefined;

  constructor(
    readonly index: TargetIndex,
    private readonly handle: number,
  ) {
    super();
    this.membership = index.membership;
    this.clauses = [index.membership, index.targetChange.membership];
    this.key = `${index.membership.id}>${handle}`;
  }

  get cache(): QueryCache {
    return (this.queries ??= new QueryCache());
  }

  /** The target, or `NONE` once it is dead. */
  resolve(): Entity {
    return this.membership.core.entities.resolve(this.handle);
  }

  word(index: number, mask: number): number {
    const target = this.resolve();
    let word = 0;
    for (let rest = this.membership.bits[index] & mask; rest !== 0; rest &= rest - 1) {
      if (this.index.hasTarget((index << 5) + lowestBit(rest), target)) word |= rest & -rest;
    }
    return target === NONE ? 0 : word;
  }

  createQuery(core: QueryContext, filter: Filter): LazyQuery {
    return new TargetQuery(core, filter, this);
  }

  receive(entity: Entity): void {
    const target = this.resolve();
    if (target !== NONE) return this.index.linkSpawned(entity, target);
    fail(
      "DEAD_ENTITY",
      `${this.membership.label}: the target of this part is not alive. Call to(target) with one that is.`,
    );
  }

  check(): void {
    this.queries?.check();
  }
}

/**
 * The terms for the targets of one relation or graph. A term and its queries are kept until a term
 * is asked for another entity with the same number.
 */
export class TargetTerms {
  private readonly clauses = new Map<Entity, TargetClause>();

  constructor(private readonly index: TargetIndex) {}

  /** The term for an entity that is not alive matches nothing. */
  to(entity: Entity): TargetTerm {
    const { core, label } = this.index.membership;
    const { entities } = core;
    const target = entities.accepts(entity, label) && entities.isAlive(entity) ? entity : NONE;
    const known = this.clauses.get(target);
    if (known?.resolve() === target) return known.term;
    const clause = new TargetClause(this.index, target === NONE ? NONE : entities.handle(target));
    this.clauses.set(target, clause);
    return clause.term;
  }

  check(): void {
    for (const clause of this.clauses.values()) clause.check();
  }
}
