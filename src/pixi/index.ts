/** The `hookwork/pixi` entry point: layers that show a world's entities in PixiJS. */
export { DisplayLayer, type DisplayLayerOptions } from "./display-layer.js";
export { ParticleLayer } from "./particle-layer.js";
export type { ParticleLayerOptions } from "./particle-options.js";
export type { CullOptions, Viewport } from "./culler.js";
export type { Layer } from "./layer.js";
export type { LayerOptions } from "./options.js";
