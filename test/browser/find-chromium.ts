import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

/** The browser that the CHROMIUM variable names, or else the first on the PATH. */
export function findChromium({ CHROMIUM, PATH = "" } = process.env): string {
  const folders = PATH.split(delimiter);
  const onPath = (name: string): string[] => folders.map((folder) => join(folder, name));
  const candidates = CHROMIUM ? [CHROMIUM, ...onPath(CHROMIUM)] : NAMES.flatMap(onPath);
  const found = candidates.find((path) => existsSync(path));
  if (found !== undefined) return found;
  throw new Error(
    CHROMIUM
      ? `CHROMIUM is "${CHROMIUM}", but there is no such file.`
      : "Chromium is not on the PATH. Install it, or set CHROMIUM to the browser's executable.",
  );
}
