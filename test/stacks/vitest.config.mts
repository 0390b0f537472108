import { defineConfig } from "vitest/config";

// These tools are too heavy for `npm test`. They are pinned in `installs`.
export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.test.ts"],
    globalSetup: "support/install.ts",
    maxWorkers: 2,
    testTimeout: 180_000,
  },
});
