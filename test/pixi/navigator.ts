// Pixi reads `navigator` as it loads, which Node has only from version 21. Import this before it.
if (!("navigator" in globalThis)) Object.assign(globalThis, { navigator: { userAgent: "" } });
