/** A place in a relation is one small integer: an entity, and where to go with respect to it. */
import { MAX_ENTITY, type Entity } from "../../world/entities/entity.js";

/** The last among its members, so that a bare target is a place too. */
export const BACK_OF = 0;
/** The first among its members. */
export const FRONT_OF = 0x1000000;
/** Its sibling, just before it. */
export const BEFORE = 0x2000000;
/** Its sibling, just after it. */
export const AFTER = 0x3000000;

export const anchorOf = (place: number): Entity => place & MAX_ENTITY;
export const sideOf = (place: number): number => place & ~MAX_ENTITY;
