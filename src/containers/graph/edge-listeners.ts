import { checkFunction } from "../../base/arguments.js";
import type { DeferredError } from "../../base/errors.js";
import { Subscribers } from "../../base/subscribers.js";
import type { Edge, EdgeCallback } from "./edges.js";

/**
 * Those who hear of one kind of event. Calls are first owed and then settled, so that a callback
 * that removes the edge can have the others called while it is still there.
 */
export class EdgeListeners {
  private readonly subscribers = new Subscribers<Edge>();
  /** For each listener and each edge, whether a call has yet to be made. Zero between operations. */
  private debts: readonly Uint8Array[] = [];

  constructor(private readonly capacity: number) {}

  get isEmpty(): boolean {
    return this.debts.length === 0;
  }

  /** Returns a function that unsubscribes. */
  subscribe(callback: EdgeCallback): () => void {
    checkFunction("An observer", callback);
    const owed = new Uint8Array(this.capacity + 1);
    const unsubscribe = this.subscribers.add((edge) => {
      if (owed[edge] === 0) return;
      owed[edge] = 0;
      callback(edge);
    });
    this.debts = [...this.debts, owed];
    return () => {
      unsubscribe();
      this.debts = this.debts.filter((other) => other !== owed);
    };
  }

  owe(edge: Edge): void {
    for (let i = 0; i < this.debts.length; i++) this.debts[i][edge] = 1;
  }

  forget(edge: Edge): void {
    for (let i = 0; i < this.debts.length; i++) this.debts[i][edge] = 0;
  }

  /** Makes the calls that are owed, in order of subscription. */
  settle(edge: Edge, errors: DeferredError): void {
    this.subscribers.call(edge, errors);
  }
}
