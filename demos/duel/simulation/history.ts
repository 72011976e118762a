/** How many frames a history keeps. */
export const HISTORY = 240;

/** What the netcode did in one frame. */
export class Frame {
  /** How many ticks were rewound and replayed. */
  depth = 0;
  hasWaited = false;
  /** Where the rival had been guessed to be, and where the replay put it. */
  guessX = 0;
  guessY = 0;
  x = 0;
  y = 0;
}

/** The latest frames, for showing. It is outside the world, or a rewind would erase its own trace. */
export class History {
  private readonly frames = Array.from({ length: HISTORY }, () => new Frame());
  private latest = 0;

  /** Returns the oldest frame, to be filled in as the newest. */
  next(): Frame {
    this.latest = (this.latest + 1) % HISTORY;
    return this.frames[this.latest];
  }

  ago(age: number): Frame {
    return this.frames[(this.latest - age + HISTORY) % HISTORY];
  }
}
