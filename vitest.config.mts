import { defineConfig } from "vitest/config";

const inProcess = {
  include: ["test/**/*.test.ts"],
  exclude: [
    "test/e2e/**",
    "test/syntax/native.test.ts",
    "test/hosts/transport.test.ts",
    "test/presets/installs/**",
    "test/stacks/**",
  ],
  isolate: false,
  testTimeout: 120_000,
};

const endToEnd = { globalSetup: "test/e2e/support/install.ts", testTimeout: 180_000, hookTimeout: 180_000 };

/** Long tests of our own algorithms, which an older compiler would only repeat. */
const NOT_ON_5 = [...inProcess.exclude, "test/size.test.ts", "test/duties/property.test.ts"];

/** The tests of what is found, and of how guards are typed. */
const ON_NATIVE = [
  "test/{rules,marks,duties,presets,shortcuts,silencing}/*.test.ts",
  "test/guards/{retype*,scoped}.test.ts",
  "test/syntax/native.test.ts",
  "test/hosts/transport.test.ts",
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...inProcess, name: "ts6", env: { TEST_COMPILER: "typescript" } } },
      { test: { ...inProcess, name: "ts5", exclude: NOT_ON_5, env: { TEST_COMPILER: "typescript-5" } } },
      {
        test: {
          ...inProcess,
          name: "ts7",
          include: ON_NATIVE,
          exclude: [],
          env: { TEST_COMPILER: "typescript-7", GOGC: "200" },
        },
      },
      { test: { ...endToEnd, name: "e2e", include: ["test/e2e/*.test.ts"] } },
      { test: { ...endToEnd, name: "slow", include: ["test/e2e/slow/*.test.ts"] } },
    ],
  },
});
