import { gzipSync } from "node:zlib";
import { amount } from "../runner/figures.js";

export const title = "A program's bundle, built by Vite from the package, minified and gzipped";
export const rounds = 1;
export const target = [
  { of: "World", bytes: 8000 },
  { of: "World, List, SpatialHash, Treap", bytes: 14_000 },
];

const importing = (names) => async () => {
  const { bundle } = await import("../runner/bundle.js");
  const modules = await bundle(`export { ${names} } from "hookwork";`, { minify: true });
  const code = [...modules.values()].join("");
  const note = `${amount(Buffer.byteLength(code), "bytes")} before gzip`;
  return { result: { value: gzipSync(code, { level: 9 }).length, note } };
};

export const contenders = Object.fromEntries(target.map(({ of }) => [of, importing(of)]));
