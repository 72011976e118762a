export { DisplayLayer, type DisplayLayerOptions } from "./display-layer.js";
export { ParticleLayer, type ParticleLayerOptions } from "./particle-layer.js";
export type { CullOptions, Viewport } from "./culler.js";
export type { Layer } from "./layer.js";
export type { LayerOptions } from "./options.js";
