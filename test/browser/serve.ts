import type { Page } from "@playwright/test";

export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Opens an empty page beside `modules`, and returns a way to call the `report` of `main`. */
export async function serve(
  page: Page,
  modules: Record<string, string>,
  headers: Record<string, string>,
  main = "main.js",
) {
  const files: Record<string, string> = {
    ...modules,
    "index.html": "<!doctype html><title>Hookwork</title>",
  };
  await page.context().route("**/game/*", (route) => {
    const name = route.request().url().split("/").at(-1)!;
    const contentType = name.endsWith(".js") ? "text/javascript" : "text/html";
    return route.fulfill({
      contentType,
      headers,
      status: files[name] ? 200 : 404,
      body: files[name],
    });
  });
  await page.goto("/game/index.html");
  return (options: object) =>
    page.evaluate<Record<string, unknown>>(
      `import("./${main}").then((main) => main.report(${JSON.stringify(options)}))`,
    );
}
