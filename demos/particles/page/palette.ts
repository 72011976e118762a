/** The colour wheel, as evenly spaced stops. */
const STOPS = [0x2fe0c4, 0x27a8f5, 0x5560f2, 0xa24df0, 0xf24aa5, 0xff6a55, 0xffab40, 0xf5dc78];

/** Shades run from nearly black, through the pure colour, to nearly white. */
export const PURE = 20;
export const BRIGHTEST = 31;

function mix(hue: number, shade: number, shift: number): number {
  const place = (hue / 256) * STOPS.length;
  const from = (STOPS[Math.floor(place)] >> shift) & 255;
  const to = (STOPS[Math.ceil(place) % STOPS.length] >> shift) & 255;
  const pure = from + (to - from) * (place % 1);
  // Shadows lean toward the blue of the night.
  const night = shift === 0 ? 44 : 14;
  if (shade <= PURE) return Math.round(night + ((pure - night) * shade) / PURE);
  return Math.round(pure + ((255 - pure) * (shade - PURE)) / (BRIGHTEST + 2 - PURE));
}

/** As 0xRRGGBB. */
export const colourOf = (hue: number, shade: number): number =>
  (mix(hue, shade, 16) << 16) | (mix(hue, shade, 8) << 8) | mix(hue, shade, 0);

const TABLE = Int32Array.from({ length: 256 * 32 }, (_, i) => {
  const [hue, shade] = [i >> 5, i & 31];
  return (mix(hue, shade, 0) << 16) | (mix(hue, shade, 8) << 8) | mix(hue, shade, 16);
});

/** As 0xAABBGGRR, which is what a Pixi particle's `color` holds. `alpha` is from 0 to 1. */
export const particleColour = (hue: number, shade: number, alpha: number): number =>
  TABLE[(hue << 5) | shade] | ((alpha * 255) << 24);
