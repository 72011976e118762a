let copies = 0;

/**
 * Calls a newly compiled copy of `factory`, which must use nothing but its arguments and globals.
 * In a game each system is code of its own, which the JIT fits to its components. Closures of one
 * function would share their code: unfair to some libraries, and too easy on those that call back.
 */
export function ownCode(factory, ...args) {
  // The number keeps the engine from finding the source in its cache.
  return new Function(`"use strict"; return ${factory}; // ${copies++}`)()(...args);
}
