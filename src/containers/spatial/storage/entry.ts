/**
 * The layout of an entry, which holds one member's position, cell and links. A grid keeps its
 * entries in one buffer, indexed by entity, and reads that both as integers and as doubles:
 *
 *     bytes    read as      fields         meaning
 *      0-7     ints 0-1     next, prev     its links in the chain of a hash bucket (see `Cells`)
 *      8-15    ints 2-3     column, row    the coordinates of its cell along x and y
 *     16-31    doubles 2-3  x, y           copied from its components when it is placed
 *     ---------------- a narrow entry ends here ----------------
 *     32-47    doubles 4-5  z, radius      copied likewise
 *     48-55    ints 12-13   layer, level   the coordinate of its cell along z, and its size class
 *     56-63    ints 14-15   next, prev     its links in the list of its level (see `Levels`)
 *
 * A grid of points in a plane is called narrow, and its entries are half of a cache line. A grid
 * with a z or a radius is called wide, and its entries are a whole one.
 */

// The length of an entry, in doubles and in integers.
export const NARROW_DOUBLES = 4;
export const WIDE_DOUBLES = 8;
export const NARROW_INTS = 8;
export const WIDE_INTS = 16;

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
