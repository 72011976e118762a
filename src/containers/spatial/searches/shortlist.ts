import { HEAP_KEY_STRIDE, partialSort } from "../../../algorithms/heaps/heap-keys.js";
import type { Stack } from "../../../algorithms/stack.js";
import { NONE } from "../../../world/entities/entity.js";
import type { ContainerContext } from "../../common/context.js";

/**
 * Orders candidates by distance, for searches that go in rounds. Those that have been tried stay
 * on the world's stack, so a filter may change the grid, or search it, and still sees each once.
 */
export class Shortlist {
  /** At `2 * entity`, a candidate's distance. Its number follows, to break ties. */
  readonly heapKeys: Float64Array;
  private readonly stack: Stack;

  constructor(core: ContainerContext) {
    this.heapKeys = new Float64Array((core.capacity + 1) * HEAP_KEY_STRIDE);
    this.stack = core.stack;
  }

  /**
   * Of the candidates on the stack from `start`, keeps up to `batch` that are not among those tried
   * from `base`, nearest first. Returns whether that is all of them.
   */
  keepNearest(base: number, start: number, batch: number): boolean {
    const { heapKeys, stack } = this;
    const { items } = stack;
    for (let i = start; i < stack.top; i++) heapKeys[2 * items[i] + 1] = items[i];
    for (let i = base; i < start; i++) heapKeys[2 * items[i] + 1] = NONE;
    let end = start;
    for (let i = start; i < stack.top; i++) {
      if (heapKeys[2 * items[i] + 1] !== NONE) items[end++] = items[i];
    }
    stack.top = Math.min(end, start + batch);
    partialSort(heapKeys, items, start, end, stack.top - start);
    return stack.top === end;
  }
}
