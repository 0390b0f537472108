import { defineConfig } from "vitest/config";

const inProcess = {
  include: ["test/**/*.test.ts"],
  exclude: ["test/e2e/**", "test/syntax/native.test.ts", "test/presets/installs/**", "test/stacks/**"],
  isolate: false,
  testTimeout: 120_000,
};

/** The tests of what is found, and of how guards are typed. */
const ON_NATIVE = [
  "test/{rules,marks,duties,presets,silencing}/*.test.ts",
  "test/guards/{retype*,scoped}.test.ts",
  "test/syntax/native.test.ts",
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...inProcess, name: "ts6", env: { TEST_COMPILER: "typescript" } } },
      { test: { ...inProcess, name: "ts5", env: { TEST_COMPILER: "typescript-5" } } },
      { test: { ...inProcess, name: "ts7", include: ON_NATIVE, exclude: [], env: { TEST_COMPILER: "typescript-7" } } },
      {
        test: {
          name: "e2e",
          include: ["test/e2e/*.test.ts"],
          globalSetup: "test/e2e/support/install.ts",
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
    ],
  },
});
