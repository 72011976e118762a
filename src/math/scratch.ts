/**
 * The math functions pass arguments and results through this array. V8 boxes a double that crosses
 * a call it has not inlined, so each public function is a wrapper, small enough to inline, around a
 * function that reads and writes here. Nothing is kept from one call to the next.
 */
export const scratch = /* @__PURE__ */ new Float64Array(3);
