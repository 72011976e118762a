import { beadTexture, glowTexture, ringTexture, waveTexture } from "../../shared/textures.js";

/** Made once, and shared by the layers of every simulation. */
export class Art {
  readonly bead = beadTexture();
  readonly glow = glowTexture();
  readonly ring = ringTexture();
  readonly wave = waveTexture();
  /** The scale at which any of them is one unit wide. */
  readonly unit = 1 / this.bead.width;
}
