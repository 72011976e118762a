import { CanvasSource, Texture } from "pixi.js";

type Stops = readonly (readonly [offset: number, colour: string])[];

const SIDE = 128;
const MIDDLE = SIDE / 2;

function paint(
  stops: Stops,
  gradientOf: (context: CanvasRenderingContext2D) => CanvasGradient,
): Texture {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = SIDE;
  const context = canvas.getContext("2d");
  if (context === null) throw new Error("A canvas has no 2D context.");
  const gradient = gradientOf(context);
  for (const [offset, colour] of stops) gradient.addColorStop(offset, colour);
  context.fillStyle = gradient;
  context.fillRect(0, 0, SIDE, SIDE);
  // Without mipmaps, a grain of a pixel or two would shimmer.
  return new Texture({ source: new CanvasSource({ resource: canvas, autoGenerateMipmaps: true }) });
}

const round = (stops: Stops): Texture =>
  paint(stops, (context) =>
    context.createRadialGradient(MIDDLE, MIDDLE, 0, MIDDLE, MIDDLE, MIDDLE),
  );

export const beadTexture = (): Texture =>
  round([
    [0, "#fff"],
    [0.6, "#f4f4f4"],
    [0.9, "#ccc"],
    [1, "#ccc0"],
  ]);

export const glowTexture = (): Texture =>
  round([
    [0, "#ffff"],
    [0.2, "#fffb"],
    [0.45, "#fff4"],
    [0.7, "#fff1"],
    [1, "#fff0"],
  ]);

export const skyTexture = (): Texture =>
  paint(
    [
      [0, "#21123f"],
      [0.45, "#0e0e2b"],
      [1, "#07081a"],
    ],
    (context) => context.createLinearGradient(0, 0, 0, SIDE),
  );

export const ringTexture = (): Texture =>
  round([
    [0, "#555d"],
    [0.78, "#222d"],
    [0.84, "#fff"],
    [0.92, "#fff"],
    [1, "#fff0"],
  ]);

export const waveTexture = (): Texture =>
  round([
    [0.4, "#fff0"],
    [0.85, "#fff4"],
    [0.95, "#fff"],
    [1, "#fff0"],
  ]);
