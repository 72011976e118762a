/** It may be changed at any time. */
export interface Conditions {
  /** The mean time that a packet takes, one way, in milliseconds. */
  delay: number;
  /** The share of packets that never arrive, from 0 to 1. */
  loss: number;
}

/** A packet's time is up to this share more or less than the mean, so packets overtake each other. */
const JITTER = 0.25;

/** One direction of a network that is as unreliable as UDP. A real game has a socket here. */
export class Link<Packet> {
  sent = 0;
  lost = 0;
  private readonly flying: { readonly due: number; readonly packet: Packet }[] = [];

  constructor(
    private readonly conditions: Conditions,
    private readonly random: () => number,
  ) {}

  send(packet: Packet, now: number): void {
    const { conditions, flying, random } = this;
    this.sent++;
    if (random() < conditions.loss) {
      this.lost++;
      return;
    }
    const due = now + conditions.delay * (1 + JITTER * (2 * random() - 1));
    flying.splice(flying.findLastIndex((other) => other.due <= due) + 1, 0, { due, packet });
  }

  /** The next packet that has arrived by `now`, if any. */
  receive(now: number): Packet | undefined {
    return this.flying.length > 0 && this.flying[0].due <= now
      ? this.flying.shift()?.packet
      : undefined;
  }
}
