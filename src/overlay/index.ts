export { mountOverlay, type OverlayOptions } from "./panel/mount.js";
