// Plain JavaScript with no imports, so that Node, a page and a worker all run this very text.

/** What `digest` gives in every engine. A change here breaks replays that users have saved. */
export const PINNED = 2356103686;

/** A hash of every bit of 240,000 results, for arguments of ordinary size and of any size. */
export function digest({ sin, cos, atan2, exp, hypot }) {
  const view = new DataView(new ArrayBuffer(8));
  let state = 1;
  const word = () => (state = (Math.imul(state, 1664525) + 1013904223) | 0);
  const ordinary = () => word() / 1e8;
  const any = () => {
    view.setInt32(0, word());
    view.setInt32(4, word());
    return view.getFloat64(0);
  };
  let hash = 0;
  for (let i = 0; i < 40_000; i++) {
    const draw = i % 2 === 0 ? ordinary : any;
    const [x, y, z] = [draw(), draw(), draw()];
    for (const result of [sin(x), cos(x), atan2(y, x), exp(34 * x), hypot(x, y), hypot(x, y, z)]) {
      // Engines are free to choose the bits of a NaN.
      view.setFloat64(0, Number.isNaN(result) ? 0.1 : result);
      for (const at of [0, 4]) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at), 16777619);
    }
  }
  return hash >>> 0;
}
