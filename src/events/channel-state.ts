import type { StateHolder, StateStream } from "../base/state-stream.js";
import { NONE } from "../world/entities/entity.js";
import { Place, type Channel } from "./event-buffer.js";

/** A queue's events and places. Which readers are open is not state: they are matched by name. */
export class ChannelState implements StateHolder {
  /** Takes the recorded place of a reader that has been closed since. */
  private readonly closed = new Place("");

  constructor(readonly channel: Channel) {}

  transferState(stream: StateStream): void {
    const { channel, closed } = this;
    const { places, rows } = channel;
    rows.transferState(stream);
    for (let i = 0; stream.isRestoring && i < places.length; i++) {
      places[i].unread = places[i].missed = 0;
    }
    for (let i = 0, count = stream.integer(places.length); i < count; i++) {
      const name = stream.reference(i < places.length ? places[i].name : "");
      const place = this.placeOf(name, i) ?? closed;
      place.row = stream.integer(place.row);
      place.unread = stream.integer(place.unread);
      place.missed = stream.reference(place.missed);
      if (place === closed) channel.clear(closed);
    }
  }

  reset(): void {
    const { channel } = this;
    for (let i = 0; i < channel.places.length; i++) {
      channel.clear(channel.places[i]);
      channel.places[i].missed = 0;
    }
    channel.rows.shrink();
  }

  /** The place of the open reader with a name. The search starts at index `likely`. */
  placeOf(name: string, likely = 0): Place | undefined {
    const { places } = this.channel;
    for (let i = 0; i < places.length; i++) {
      const place = places[(likely + i) % places.length];
      if (place.name === name) return place;
    }
    return undefined;
  }

  /** A restore places objects after `transferState`, in rows that only a closed reader held too. */
  readonly releaseFreeRows = (): void => {
    const { rows, table } = this.channel;
    for (let row = rows.firstFree; row !== NONE; row = rows.links[row]) table.release(row);
  };
}

/** Registers a queue with its world. Unless it is transient, snapshots and saves then include it. */
export function registerChannel(channel: Channel, isTransient: boolean, check: () => void): void {
  const { core, table } = channel;
  const state = new ChannelState(channel);
  const { name, objectColumns } = table;
  const saved = { kind: "events", inner: state };
  core.registry.add({
    name,
    state: isTransient ? undefined : state,
    saved,
    objectColumns,
    isTransient,
    check,
  });
  if (!isTransient && objectColumns.length !== 0) core.afterRestore.add(state.releaseFreeRows);
}
