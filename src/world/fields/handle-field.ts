import type { StateStream } from "../../base/state-stream.js";
import type { Entities } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Field } from "./field.js";

/** An `entity` field outside a component. It holds a handle, so a destroy need not find it. */
export class HandleField implements Field {
  readonly kind = "entity";
  /** The two halves of each handle. The row after the last holds the saved one. */
  readonly column: Int32Array;
  readonly generations: Int32Array;

  constructor(
    private readonly entities: Entities,
    private readonly rows: number,
    readonly label: string,
  ) {
    this.column = new Int32Array(rows + 1);
    this.generations = new Int32Array(rows + 1);
  }

  check(value: unknown): void {
    if (value !== NONE) this.entities.checkAlive(value as Entity, this.label);
  }

  read(row: number): Entity {
    return this.entities.resolveHalves(this.column[row], this.generations[row]);
  }

  write(row: number, value: unknown): void {
    this.column[row] = value as Entity;
    this.generations[row] = value === NONE ? 0 : this.entities.generationOf(value as Entity);
  }

  reset(row: number): void {
    this.write(row, NONE);
  }

  copyRow(from: number, to: number): void {
    this.column[to] = this.column[from];
    this.generations[to] = this.generations[from];
  }

  save(row: number): void {
    this.copyRow(row, this.rows);
  }

  undo(row: number): void {
    this.copyRow(this.rows, row);
  }

  transferState(stream: StateStream, rows: number): void {
    stream.array(this.column, rows);
    stream.array(this.generations, rows);
  }
}
