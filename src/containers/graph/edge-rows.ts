import { fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Schema } from "../../world/components/component.js";
import { Table, type Given, type TableOwner } from "../../world/components/table.js";
import { NONE } from "../../world/entities/entity.js";
import { NumberPool } from "../../world/entities/number-pool.js";
import type { ContainerContext } from "../common/context.js";
import type { Edge } from "./edges.js";

/** Hands out the numbers of a graph's edges, and stores their data. An edge's number is its row. */
export class EdgeRows extends Table<ContainerContext> {
  readonly numbers: NumberPool;
  /** For each number, 1 if it is in use: by an edge, or by one that is about to be linked. */
  private readonly taken: Uint8Array;

  /** Row 0 is unused, so `owner.rows` is one more than the graph's capacity. */
  constructor(core: ContainerContext, schema: Schema, owner: TableOwner) {
    super(core, schema, owner);
    const entityField = this.fields.find(({ traits }) => traits.value === "entity");
    if (entityField !== undefined) refuseEntityField(entityField.label);
    this.numbers = new NumberPool(owner.rows - 1);
    this.taken = new Uint8Array(owner.rows);
  }

  /**
   * Takes the lowest free row, and fills it with checked values. If a factory throws, it takes
   * none.
   */
  take(values: Given | undefined): Edge {
    const edge = this.claim(NONE);
    try {
      this.fill(edge, values);
    } catch (error) {
      this.giveBack(edge);
      throw error;
    }
    return edge;
  }

  /** Takes the free row `edge` or, if that is `NONE`, the lowest free row. The caller fills it. */
  claim(edge: Edge): Edge {
    if (edge === NONE) edge = this.numbers.takeNumber() || this.refuseFull();
    else this.numbers.takeExactly(edge);
    this.taken[edge] = 1;
    return edge;
  }

  /** Undoes `take`, so that the number is free again at once. */
  giveBack(edge: Edge): void {
    this.clearRow(edge);
    this.numbers.returnNumber(edge);
  }

  /** Frees a row. Like an entity's number, its number is not reused until the step or walk ends. */
  retire(edge: Edge): void {
    this.clearRow(edge);
    this.numbers.holdWith(this.core.entities);
    this.numbers.retireNumber(edge);
  }

  transferState(stream: StateStream, slots: number): void {
    this.numbers.transferState(stream);
    stream.array(this.taken, slots);
    this.transferRows(stream, slots);
  }

  checkNumbers(): void {
    this.numbers.checkNumbers(this.label, (edge) => this.taken[edge] !== 0);
  }

  private clearRow(edge: Edge): void {
    this.release(edge);
    this.taken[edge] = 0;
  }

  private refuseFull(): never {
    const { label, numbers } = this;
    fail(
      "GRAPH_FULL",
      `${label} has room for 0 of ${numbers.capacity} edges${numbers.describeHeld()}. ` +
        `Unlink some, or create it with a larger capacity.`,
    );
  }
}

function refuseEntityField(label: string): never {
  fail(
    "INVALID_ARGUMENT",
    `${label} cannot be an entity field: an edge has only its two ends. Keep a handle in an f64.`,
  );
}
