import { defineConfig } from "@playwright/test";
import { findChromium } from "./find-chromium.js";

const port = Number(process.env.PREVIEW_PORT ?? 4183);
const baseURL = `http://127.0.0.1:${port}`;

export default defineConfig({
  testMatch: "*.spec.ts",
  outputDir: "../../test-results",
  reporter: "list",
  forbidOnly: true,
  // Drawing in software takes every core, so tests run one at a time, in a small, coarse window.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 45_000 },
  use: {
    baseURL,
    viewport: { width: 720, height: 480 },
    deviceScaleFactor: 0.5,
    // A new context costs Chromium more than most of these tests do.
    reuseContext: true,
    launchOptions: {
      executablePath: findChromium(),
      args: ["--enable-unsafe-swiftshader", "--disable-background-networking"],
    },
  },
  webServer: {
    command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort`,
    cwd: "../..",
    url: baseURL,
  },
});
