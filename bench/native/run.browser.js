export const runNative = () => ({ skipped: "native code runs only beside Node" });
