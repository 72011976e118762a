/** The options of a `ParticleLayer`, and their checks. */
import type { Particle, ParticleProperties, PointData, Texture } from "pixi.js";
import { checkOptions, isObject, refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import type { LayerOptions } from "./options.js";

/** The options of a `ParticleLayer`. */
export interface ParticleLayerOptions extends LayerOptions<Particle> {
  /** The texture of every particle. Give either this or `textures`. */
  readonly texture?: Texture | undefined;
  /** Parts of one atlas, which `frame` chooses from. */
  readonly textures?: readonly Texture[] | undefined;
  /** An index into `textures`. It is rounded down, and wraps around. */
  readonly frame?: ArrayLike<number> | number | undefined;
  /** The point of the texture that lies on the position: 0.5, the middle, by default. */
  readonly anchor?: number | PointData | undefined;
  /**
   * What Pixi uploads in every frame. By default that is whatever a column or `paint` can change.
   * The rest is uploaded when other entities are shown, and after `root.update()`.
   */
  readonly dynamicProperties?: ParticleProperties | undefined;
}

const isTexture = (value: unknown): value is Texture =>
  isObject(value) && "isTexture" in value && !(value as Texture).destroyed;

/** Checks `texture` or `textures`, whichever was given, and returns the textures as a list. */
export function texturesOf({ texture, textures, frame }: ParticleLayerOptions): Texture[] {
  if (textures === undefined) {
    if (!isTexture(texture)) {
      refuse("A ParticleLayer's texture", "a Texture that is not destroyed", texture);
    }
    if (frame !== undefined) refuse("With a frame, a layer's textures", "an array", textures);
    return [texture];
  }
  if (texture !== undefined) refuse("With textures, a layer's texture", "left out", texture);
  const given: unknown = textures;
  if (!Array.isArray(given) || given.length === 0 || !given.every(isTexture)) {
    const expected = "an array of one Texture or more, none destroyed";
    refuse("A ParticleLayer's textures", expected, textures);
  }
  const mismatch = textures.findIndex(({ source }) => source !== textures[0].source);
  if (mismatch >= 0) {
    fail(
      "INVALID_ARGUMENT",
      `Textures 0 and ${mismatch} of a ParticleLayer have different sources, and Pixi draws particles ` +
        `from one. Pack them into an atlas, or give each a layer.`,
    );
  }
  return [...textures];
}

export function anchorOf({ anchor = 0.5 }: ParticleLayerOptions): PointData {
  const { x, y } = isObject(anchor) ? anchor : { x: anchor, y: anchor };
  if (Number.isFinite(x) && Number.isFinite(y)) return { x, y };
  refuse("A ParticleLayer's anchor", "a finite number, or { x, y }", anchor);
}

/** A flag for each group of particle properties that Pixi can upload separately. */
export type PropertyFlags = Record<keyof ParticleProperties, boolean>;

/**
 * Which properties Pixi is to upload in every frame: those that `vary`, unless the options differ.
 */
export function dynamicPropertiesOf(
  { dynamicProperties = {} }: ParticleLayerOptions,
  vary: PropertyFlags,
): PropertyFlags {
  const names = Object.keys(vary) as (keyof PropertyFlags)[];
  checkOptions("dynamicProperties", dynamicProperties, names);
  const dynamic = { ...vary };
  for (const name of names) {
    const isDynamic = dynamicProperties[name] ?? vary[name];
    if (typeof isDynamic !== "boolean") refuse(`dynamicProperties.${name}`, "a boolean", isDynamic);
    dynamic[name] = isDynamic;
  }
  return dynamic;
}
