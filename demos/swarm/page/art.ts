import { CanvasSource, Rectangle, Texture } from "pixi.js";

// Every picture is drawn around (0, 0) with a radius of 1, facing right, and most in greys. So an
// entity's radius is its scale, and its tint is its colour.
type Pen = CanvasRenderingContext2D;
type Picture = (pen: Pen) => void;

/** A picture's width and height, which leaves room for wings and glow. */
export const CELL = 3;

/** Textures that share one source, as those of a particle layer must. */
function atlas(pixelsPerUnit: number, pictures: readonly Picture[]): Texture[] {
  const canvas = document.createElement("canvas");
  const pitch = CELL + 1;
  canvas.width = pictures.length * pitch * pixelsPerUnit;
  canvas.height = pitch * pixelsPerUnit;
  const pen = canvas.getContext("2d");
  if (pen === null) throw new Error("A canvas has no 2D context.");
  pen.lineJoin = "round";
  pictures.forEach((draw, i) => {
    pen.resetTransform();
    pen.scale(pixelsPerUnit, pixelsPerUnit);
    pen.translate((i + 0.5) * pitch, pitch / 2);
    draw(pen);
  });
  const source = new CanvasSource({
    resource: canvas,
    resolution: pixelsPerUnit,
    autoGenerateMipmaps: true,
  });
  return pictures.map(
    (_, i) => new Texture({ source, frame: new Rectangle(i * pitch + 0.5, 0.5, CELL, CELL) }),
  );
}

/** An SVG path, filled and outlined. */
const shape =
  (path: string, fill = "#555", line = "#fff", width = 0.2): Picture =>
  (pen) => {
    Object.assign(pen, { fillStyle: fill, strokeStyle: line, lineWidth: width });
    pen.fill(new Path2D(path));
    pen.stroke(new Path2D(path));
  };

const circle = (r: number, x = 0): string =>
  `M${x + r} 0A${r} ${r} 0 0 0 ${x - r} 0A${r} ${r} 0 0 0 ${x + r} 0Z`;

function star(points: number, inner: number, outer: number): string {
  const corners = Array.from({ length: 2 * points }, (_, i) => {
    const [angle, r] = [(Math.PI * i) / points, i % 2 ? inner : outer];
    return `${(r * Math.cos(angle)).toFixed(3)} ${(r * Math.sin(angle)).toFixed(3)}`;
  });
  return `M${corners.join("L")}Z`;
}

/** Fills the cell with a gradient, from the middle outward. */
const fade =
  (...stops: [at: number, colour: string][]): Picture =>
  (pen) => {
    const edge = CELL / 2;
    const gradient = pen.createRadialGradient(0, 0, 0, 0, 0, edge);
    for (const [at, colour] of stops) gradient.addColorStop(at, colour);
    pen.fillStyle = gradient;
    pen.fillRect(-edge, -edge, CELL, CELL);
  };

const all =
  (...pictures: Picture[]): Picture =>
  (pen) =>
    pictures.forEach((draw) => draw(pen));

const glow = (colour: string): Picture => fade([0.3, `${colour}a`], [1, `${colour}0`]);
const eye = (r: number, x = 0): Picture => shape(circle(r, x), "#fff", "#0000");
/** Faint layers that add up to a bright core, and taper to a point. */
const beam = all(
  ...[1.2, 1, 0.8, 0.6, 0.45, 0.3, 0.25, 0.2, 0.15].map((w) =>
    shape(`M-1.5 ${-w}H1.2L1.5 0L1.2 ${w}H-1.5Z`, w > 0.3 ? "#fff2" : "#fff7", "#0000"),
  ),
);
const GEM = "M0 -1.1L.75 0L0 1.1L-.75 0Z";

/** In the order of `BESTIARY`. */
export const enemyArt = (): Texture[] =>
  atlas(64, [
    shape("M1.2 0L-.2 -.85L-1 -.7L-.5 0L-1 .7L-.2 .85Z", "#666", "#ddd", 0.26),
    shape("M.5 0L.9 -1.2L-.9 -.7L-.3 0L-.9 .7L.9 1.2Z", "#aaa"),
    shape("M1.4 0L-1.1 -.9L-.5 0L-1.1 .9Z", "#999"),
    all(shape(star(8, 0.8, 1.25), "#777"), eye(0.42)),
    all(shape("M1.3 -.45L.3 -1L-.7 -.9L-1.1 0L-.7 .9L.3 1L1.3 .45L.5 0Z"), eye(0.35, -0.2)),
    all(
      shape(star(3, 1.1, 1.1), "#444", "#fff", 0.14),
      shape(star(3, 0.6, 0.6), "#999", "#fff", 0.08),
    ),
    all(
      shape(star(9, 0.85, 1.35), "#333", "#fff", 0.06),
      shape(star(9, 0.75, 0.5), "#888", "#fff", 0.04),
      shape(circle(0.36, 0.1), "#111", "#fff", 0.06),
      eye(0.16, 0.2),
    ),
  ]);

/** A gem, a big gem, a heart, a magnet and a bomb. */
export const pickupArt = (): Texture[] =>
  atlas(32, [
    shape(GEM, "#1fd688", "#c9ffe4"),
    all(glow("#3fa"), shape(GEM, "#62ffa8")),
    all(
      glow("#3fa"),
      shape("M0 .8C-1.6 -.3 -.5 -1.2 0 -.4C.5 -1.2 1.6 -.3 0 .8Z", "#ff4d6d", "#fff", 0.14),
    ),
    all(
      glow("#3fa"),
      shape(
        "M-.75 -.7H-.3V.05A.3 .3 0 0 0 .3 .05V-.7H.75V.05A.75 .75 0 0 1 -.75 .05Z",
        "#2f8cff",
        "#fff",
        0.14,
      ),
    ),
    all(glow("#3fa"), shape(`${circle(0.65)}M.4 -.5L.8 -.95`, "#14162e", "#fff", 0.16)),
  ]);

export function gearArt(): Record<"ship" | "bolt" | "blade" | "venom", Texture> {
  const [ship, bolt, blade, venom] = atlas(32, [
    all(glow("#2cf"), shape("M1.15 0L-.8 -.8L-.4 0L-.8 .8Z", "#fff", "#063a52", 0.12)),
    all(glow("#666"), shape("M1.4 0L.6 -.35L-1.4 0L.6 .35Z", "#fff", "#fff8")),
    all(glow("#444"), shape(star(4, 0.35, 1.2), "#bbb", "#fff", 0.1)),
    all(glow("#f22"), shape(circle(0.75), "#fff", "#ff2a2a", 0.35)),
  ]);
  return { ship, bolt, blade, venom };
}

/** A spark, a ring, a beam, a danger zone and a danger lane. */
export const effectArt = (): Texture[] =>
  atlas(96, [
    fade([0, "#fff"], [0.15, "#fffc"], [0.6, "#fff0"]),
    fade([0.25, "#fff0"], [0.58, "#fff4"], [0.655, "#fff"], [0.68, "#fff0"]),
    beam,
    shape(circle(1), "#fff5", "#fff", 0.04),
    shape("M-2 -1H2V1H-2Z", "#fff5", "#fff", 0.08),
  ]);
