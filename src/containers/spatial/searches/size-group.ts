import type { Grid } from "../storage/grid.js";
import { X, Y, Z } from "../storage/entry.js";

/** Up to here, a row or a layer times its pitch is exact in a double. */
const NEAR_CELL = 2 ** 26;
/** Up to here, the shortcut in `findSlots` is out by less than a quarter of a slot. */
const VERY_NEAR_CELL = 2 ** 22;

/**
 * The members of about one size, in a pair search's table. They have cells of their own, and a
 * cell's slot is `layer * layerPitch + row * pitch + column`, modulo a prime. So the cells of a row
 * have consecutive slots, and distant cells that share a slot cost no more than a test.
 */
export class Tier {
  /** Its first place in the table, and how many members it has. */
  start = 0;
  count = 0;
  /** The greatest radius among them. */
  widest = NaN;
  side = NaN;
  /** Its first slot in the table, and how many it has. */
  base = 0;
  slotCount = 0;
  pitch = 0;
  layerPitch = 0;
  /** The cell for `findSlot`. */
  column = NaN;
  row = NaN;
  layer = NaN;
  private inverse = NaN;

  /** Chooses the slots for its members. */
  layOut(base: number, hasDepth: boolean): void {
    this.base = base;
    this.slotCount = nextPrime(2 * this.count + 17);
    this.inverse = 1 / this.slotCount;
    // The golden ratio spreads any number of rows most evenly over the slots, and the powers of
    // the plastic ratio do that for rows and layers together.
    this.pitch = Math.floor(this.slotCount * (hasDepth ? 0.754878 : 0.381966));
    this.layerPitch = Math.floor(this.slotCount * 0.56984);
  }

  /** The slot of the cell, counted from `base`. */
  findSlot(): number {
    const { slotCount } = this;
    let { column, row, layer } = this;
    if (!(Math.abs(column) + Math.abs(row) + Math.abs(layer) < NEAR_CELL)) {
      column = column % slotCount || 0;
      row = row % slotCount || 0;
      layer = layer % slotCount || 0;
    }
    const cell = layer * this.layerPitch + row * this.pitch + column;
    // Multiplying is quicker than dividing, but may leave the quotient out by one.
    const slot = (cell - Math.floor(cell * this.inverse) * slotCount) | 0;
    return slot < 0 ? slot + slotCount : slot < slotCount ? slot : slot - slotCount;
  }

  /** Writes the slot of each of its members in `listed` to the same place in `slots`. */
  findSlots(grid: Grid, listed: Int32Array, slots: Int32Array): void {
    const { doubles, hasDepth } = grid;
    const { side, inverse } = this;
    const stride = grid.stride | 0;
    const base = this.base | 0;
    const slotCount = this.slotCount | 0;
    const turnsPerRow = this.pitch * inverse;
    const near = hasDepth ? 0 : VERY_NEAR_CELL * side;
    const first = this.start >> 1;
    const end = (first + this.count) | 0;
    for (let i = first; i < end; i++) {
      const at = Math.imul(listed[i], stride);
      const x = doubles[at | X];
      const y = doubles[at | Y];
      const column = Math.floor(x / side);
      const row = Math.floor(y / side);
      if (Math.abs(x) + Math.abs(y) < near) {
        // The same as `findSlot`, but quicker: how often it goes round the slots, to the middle of one.
        const turns = row * turnsPerRow + (column + 0.5) * inverse;
        slots[i] = (base + (((turns - Math.floor(turns)) * slotCount) | 0)) | 0;
      } else {
        this.column = column;
        this.row = row;
        this.layer = hasDepth ? Math.floor(doubles[at | Z] / side) : 0;
        slots[i] = base + this.findSlot();
      }
    }
  }
}

/** The lowest prime that is at least `odd`. */
function nextPrime(odd: number): number {
  for (let divisor = 3; divisor * divisor <= odd; divisor += 2) {
    if (odd % divisor !== 0) continue;
    odd += 2;
    divisor = 1;
  }
  return odd;
}
