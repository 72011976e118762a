import { NONE } from "../world/entities/entity.js";
import { broken } from "../base/errors.js";
import type { Channel } from "./event-buffer.js";

/** Verifies that each row is held by just the readers that have yet to finish with it, or is free. */
export function checkChannel({ table: { label }, rows, places, viewers }: Channel): void {
  const { links, holds, highest } = rows;
  const expected = new Int32Array(highest + 1);
  for (const { row } of viewers) expected[row]++;
  for (const { name, row: first, unread } of places) {
    for (let i = 0, row = first; i < unread; i++, row = links[row]) {
      if (row === NONE) broken(label, `its reader "${name}" has lost an event`);
      expected[row]++;
    }
  }
  let unheld = 0;
  for (let row = 1; row <= highest; row++) {
    if (holds[row] !== expected[row]) broken(label, "an event miscounts its readers");
    if (holds[row] === 0) unheld++;
  }
  for (let row = rows.firstFree; row !== NONE; row = links[row]) {
    if (holds[row] !== 0 || unheld-- === 0) broken(label, "it has freed an event that is in use");
  }
  if (unheld !== 0) broken(label, "it keeps an event that every reader has seen");
}
