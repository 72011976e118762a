import { fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Schema } from "../../world/components/component.js";
import { Table, type Given } from "../../world/components/table.js";
import { NONE } from "../../world/entities/entity.js";
import { NumberPool } from "../../world/entities/number-pool.js";
import type { ContainerContext } from "../common/context.js";
import type { Edge } from "./edges.js";

/** The numbers of a graph's edges, and their data. */
export class EdgeRows extends Table<ContainerContext> {
  readonly numbers: NumberPool;
  /** Whether each number is an edge's, or is set aside for one that is being linked. */
  private readonly taken: Uint8Array;

  constructor(
    core: ContainerContext,
    name: string,
    label: string,
    schema: Schema,
    capacity: number,
  ) {
    super(core, schema, { name, label, rows: capacity + 1 });
    const pointer = this.fields.find(({ traits }) => traits.value === "entity");
    if (pointer !== undefined) refuseEntityField(pointer.label);
    this.numbers = new NumberPool(capacity);
    this.taken = new Uint8Array(capacity + 1);
  }

  /** Stores checked values in the lowest free row. If a factory throws, nothing has happened. */
  take(values: Given | undefined): Edge {
    const edge = this.numbers.takeNumber() || this.refuseFull();
    this.taken[edge] = 1;
    try {
      this.fill(edge, values);
    } catch (error) {
      this.giveBack(edge);
      throw error;
    }
    return edge;
  }

  /** Takes a row for a load to fill: this one, which is free, or the lowest for `NONE`. */
  claim(edge: Edge): Edge {
    if (edge === NONE) edge = this.numbers.takeNumber() || this.refuseFull();
    else this.numbers.takeExactly(edge);
    this.taken[edge] = 1;
    return edge;
  }

  /** Undoes `take`. */
  giveBack(edge: Edge): void {
    this.vacate(edge);
    this.numbers.returnNumber(edge);
  }

  /** Frees a row. Its number waits for as long as an entity's would. */
  retire(edge: Edge): void {
    this.vacate(edge);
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

  private vacate(edge: Edge): void {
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
