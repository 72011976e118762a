import fc from "fast-check";
import { expect, test } from "vitest";
import { PairingHeaps } from "../../../src/algorithms/heaps/pairing-heaps.js";
import { die, forAll, PATIENT, upTo } from "../../support/property.js";

test("pairing heaps keep their lowest on top as they grow and lose any node", PATIENT, () => {
  forAll(upTo(200, fc.tuple(die, die)), 30, (moves) => {
    const heaps = new PairingHeaps();
    const roots = [0, 0];
    const models: { node: number; value: number }[][] = [[], []];
    moves.forEach(([a, b], i) => {
      const [h, model, node] = [a & 1, models[a & 1], i + 1];
      if (a % 3 === 0 && model.length > 0) {
        const [gone] = model.splice(b & 1 ? 0 : (b >> 1) % model.length, 1);
        roots[h] = heaps.unlink(roots[h], gone.node);
      } else {
        heaps.grow(node + 1);
        heaps.heapKeys.set([b % 20, node], 2 * node);
        roots[h] = heaps.meld(roots[h], node);
        model.push({ node, value: b % 20 });
        model.sort((x, y) => x.value - y.value);
      }
      expect([roots[h], heaps.audit(roots[h])?.size]).toEqual([model[0]?.node ?? 0, model.length]);
    });
  });
});
