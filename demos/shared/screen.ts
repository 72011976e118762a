import { WebGLRenderer } from "pixi.js";

/** A canvas that fills an element. It needs WebGL, which `openPage` checks. */
export class Screen {
  /** In CSS pixels, as of the last `fit`. */
  width = 0;
  height = 0;
  private ratio = 0;

  private constructor(
    readonly renderer: WebGLRenderer,
    readonly host: HTMLElement,
  ) {
    host.prepend(renderer.canvas);
    this.fit();
  }

  static async create(host: HTMLElement, options: { antialias?: boolean } = {}): Promise<Screen> {
    const renderer = new WebGLRenderer();
    await renderer.init({ background: "#07081a", autoDensity: true, ...options });
    // Without a GPU, each pixel pays for every texture that a batch could hold, used or not.
    renderer.limits.maxBatchableTextures = 2;
    return new Screen(renderer, host);
  }

  /** Follows the host's size and the pixel ratio, either of which may change in any frame. */
  fit(): void {
    const width = Math.max(this.host.clientWidth, 1);
    const height = Math.max(this.host.clientHeight, 1);
    if (width === this.width && height === this.height && devicePixelRatio === this.ratio) return;
    [this.width, this.height, this.ratio] = [width, height, devicePixelRatio];
    this.renderer.resize(width, height, devicePixelRatio);
  }
}
