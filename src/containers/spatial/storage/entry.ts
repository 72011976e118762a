/**
 * The layout of a member's record, which is one cache line or half of one. Points in a plane have
 * only the first 32 bytes; a grid with a z or a radius is "wide", and has all 64:
 *
 *     next prev column row | x | y || z | radius | layer level | the links of its level
 */

// How many doubles a record has.
export const NARROW = 4;
export const WIDE = 8;

// Places among the record's integers.
export const PREV = 1;
export const COLUMN = 2;
export const ROW = 3;
export const LAYER = 12;
export const LEVEL = 13;
export const LEVEL_LINKS = 14;

// Places among its doubles.
export const X = 2;
export const Y = 3;
export const Z = 4;
export const RADIUS = 5;

/** A record's doubles, copied out. In a plane `z` is 0, and so is the `radius` of a point. */
export class Body {
  x = NaN;
  y = NaN;
  z = NaN;
  radius = NaN;
}
