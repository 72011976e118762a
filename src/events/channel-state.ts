import type { StateStream } from "../base/state-stream.js";
import { NONE } from "../world/entities/entity.js";
import type { StateHolder } from "../base/registry.js";
import { Place, type Channel } from "./channel.js";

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

/** Makes a queue part of snapshots and saves. */
export function enlistChannel(channel: Channel): void {
  const { core, table } = channel;
  const state = new ChannelState(channel);
  table.enlistObjects();
  core.holders.push(state);
  core.definitions.push({ kind: "events", name: table.name, inner: state });
  if (table.fields.some(({ kind }) => kind === "object")) {
    core.afterRestore.add(state.releaseFreeRows);
  }
}
