import type { CueName } from "../simulation/scene.js";

/** One note that slides between two pitches, in hertz. */
type Tone = readonly [
  wave: OscillatorType,
  from: number,
  to: number,
  seconds: number,
  volume: number,
];

const TONES: Record<CueName, Tone> = {
  shot: ["triangle", 620, 220, 0.07, 0.025],
  zap: ["sawtooth", 1300, 160, 0.12, 0.02],
  beam: ["sawtooth", 240, 60, 0.3, 0.04],
  boom: ["triangle", 130, 28, 0.6, 0.3],
  gem: ["sine", 1050, 1500, 0.06, 0.035],
  gift: ["sine", 440, 1320, 0.25, 0.1],
  level: ["triangle", 330, 1320, 0.45, 0.12],
  hurt: ["square", 170, 45, 0.25, 0.08],
  alarm: ["sawtooth", 70, 210, 1.4, 0.08],
};

export class Sound {
  private context: AudioContext | undefined;
  private readonly playedAt = new Map<CueName, number>();

  /** Browsers allow sound only once the player has pressed something. */
  unlock(): void {
    this.context ??= new AudioContext();
    void this.context.resume();
  }

  play(name: CueName): void {
    const { context, playedAt } = this;
    if (context?.state !== "running") return;
    const now = context.currentTime;
    if (now - (playedAt.get(name) ?? -1) < 0.06) return;
    playedAt.set(name, now);

    const [type, from, to, seconds, volume] = TONES[name];
    const note = new OscillatorNode(context, { type, detune: 120 * (Math.random() - 0.5) });
    const envelope = new GainNode(context);
    note.frequency.setValueAtTime(from, now).exponentialRampToValueAtTime(to, now + seconds);
    envelope.gain.setValueAtTime(volume, now).exponentialRampToValueAtTime(0.001, now + seconds);
    note.connect(envelope).connect(context.destination);
    note.start(now);
    note.stop(now + seconds);
  }
}
