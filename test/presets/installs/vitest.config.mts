import { defineConfig } from "vitest/config";

// Each folder has its own packages, which are too heavy for `npm test`.
const against = (name: string) => ({
  test: {
    name,
    root: import.meta.dirname,
    include: ["*.test.ts"],
    env: { TEST_PACKAGES: `test/presets/installs/${name}` },
    isolate: false,
    testTimeout: 120_000,
  },
});

export default defineConfig({ test: { maxWorkers: 2, projects: [against("current"), against("older")] } });
