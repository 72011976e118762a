import { ascending, without } from "../../support/collections.js";

/** An open walk, with those that it has yet to visit. */
export interface Tour {
  kind: string;
  start: number;
  due: number[];
}

/** A forest as an array of members for each living entity. */
export class ForestModel {
  readonly lists = new Map<number, number[]>();
  readonly tours: Tour[] = [];

  constructor(private readonly cascades: boolean) {}

  members = (e: number) => this.lists.get(e) ?? [];
  targetOf = (e: number) => [...this.lists.keys()].find((t) => this.members(t).includes(e)) ?? 0;
  eachAncestor = (e: number): number[] =>
    this.targetOf(e) ? [this.targetOf(e), ...this.eachAncestor(this.targetOf(e))] : [];
  eachDescendant = (e: number): number[] =>
    this.members(e).flatMap((member) => [member, ...this.eachDescendant(member)]);
  eachTarget = () => ascending(this.lists.keys()).filter((e) => this.members(e).length > 0);
  eachParentsFirst = () =>
    this.eachTarget().flatMap((e) => (this.targetOf(e) ? [] : this.eachDescendant(e)));

  /** Tells the walks that `e` leaves its place. */
  move(e: number) {
    for (const tour of this.tours) {
      if (tour.kind === "eachParentsFirst") tour.due = without(tour.due, e);
      if (tour.kind === "eachDescendant" && this.eachAncestor(e).includes(tour.start)) {
        tour.due = without(tour.due, e, ...this.eachDescendant(e));
      }
    }
  }

  /** `index` finds the place among the other members. A target of 0 unlinks. */
  place(e: number, target: number, index = (others: number[]) => others.length) {
    const former = this.targetOf(e);
    this.move(e);
    if (former) this.lists.set(former, without(this.members(former), e));
    for (const tour of former === target ? [] : this.tours) {
      const kept = { eachAncestor: this.eachAncestor(tour.start), eachTarget: this.eachTarget() };
      tour.due = tour.due.filter((due) => kept[tour.kind]?.includes(due) ?? true);
    }
    this.members(target).splice(index(this.members(target)), 0, e);
  }

  destroy(e: number) {
    for (const member of this.members(e)) {
      if (this.cascades) this.destroy(member);
      else this.place(member, 0);
    }
    this.place(e, 0);
    this.lists.delete(e);
  }
}
