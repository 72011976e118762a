/**
 * The layout of an entry, which is all that a grid stores about one member. The entries are in one
 * buffer, indexed by entity, which is read both as integers and as doubles:
 *
 *     byte     0      4      8        12    16    24    32    40       48      52      56     60
 *            | next | prev | column | row | x   | y   | z   | radius | layer | level | next | prev |
 *     int      0      1      2        3                                12      13      14     15
 *     double                                2     3     4     5
 *            |<------- narrow entry, 32 bytes ------->|
 *            |<------------------------------ wide entry, 64 bytes ------------------------------->|
 *
 * - The first `next` and `prev` link the member into the chain of a hash bucket (see `Cells`).
 * - `column`, `row` and `layer` are the coordinates of its cell along x, y and z.
 * - `x`, `y`, `z` and `radius` are copied from its components whenever it is placed in a cell.
 * - `level` is its size class, and the second `next` and `prev` link it into that level's list (see
 *   `Levels`).
 *
 * A grid of points in a plane has narrow entries, two to a cache line. A grid with a z or a radius
 * is called wide, and has wide entries.
 */

// The length of an entry in doubles. In integers it is twice as long.
export const NARROW_STRIDE = 4;
export const WIDE_STRIDE = 8;

// Offsets among the integers of an entry.
export const PREV = 1;
export const COLUMN = 2;
export const ROW = 3;
export const LAYER = 12;
export const LEVEL = 13;
export const LEVEL_LINKS = 14;

// Offsets among the doubles of an entry.
export const X = 2;
export const Y = 3;
export const Z = 4;
export const RADIUS = 5;

/** A member's position and radius, copied from its entry. Without a z or a radius, those are 0. */
export class Body {
  x = NaN;
  y = NaN;
  z = NaN;
  radius = NaN;
}
