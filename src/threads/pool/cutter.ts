import type { Entity } from "../../world/entities/entity.js";
import type { Query } from "../../world/queries/query.js";
import { BATCHES, MAX_BATCH, type Board } from "./control-block.js";

/** Cuts a query's matches into batches of stretches. The cuts depend on the matches alone. */
export class Cutter {
  private batchSize = 0;
  /** How many more matches the open batch takes. */
  private room = 0;
  private batchCount = 0;
  private edgeCount = 0;

  constructor(private readonly board: Board) {}

  /** Writes the batches to the board, and counts them. */
  cut(query: Query): number {
    this.batchSize = Math.min(Math.ceil(query.size / BATCHES), MAX_BATCH);
    this.room = this.batchCount = this.edgeCount = 0;
    query.runs(addRun, this);
    this.board.batches[this.batchCount] = this.edgeCount;
    return this.batchCount;
  }

  add(start: Entity, end: Entity): void {
    const { edges, batches } = this.board;
    while (start < end) {
      if (this.room === 0) {
        batches[this.batchCount++] = this.edgeCount;
        this.room = this.batchSize;
      }
      const length = Math.min(end - start, this.room);
      edges[this.edgeCount++] = start;
      edges[this.edgeCount++] = start += length;
      this.room -= length;
    }
  }
}

const addRun = (start: Entity, end: Entity, cutter: Cutter): void => cutter.add(start, end);
