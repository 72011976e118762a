import { World } from "hookwork";
import { mountOverlay } from "hookwork/overlay";
import { test } from "vitest";
import { expectError } from "../../support/errors.js";

test("with no page, mountOverlay says what to use instead", () => {
  expectError(() => mountOverlay(new World()), "INVALID_ARGUMENT", "needs a page", "Recorder");
});
