import { expect, test } from "vitest";
import { FIXTURE, fixtureFiles, LINE, TRACE } from "../e2e/support/fixture";
import { PLUGIN } from "../e2e/support/project";
import { createStack, ORDER, tool } from "./support/stack";

const SPEC = `import { line, trace } from "./fixture";\ntest("trace", () => { expect([trace(), line()]).toEqual(["${TRACE}", "${LINE}"]); });`;
const PASSES = { status: 0, stderr: expect.stringContaining("1 passed") };

function createJest(transformer: unknown, files: object, more: object = {}) {
  const transform = { "\\.[jt]s$": ["loose-ends/jest-transform", { transformer }] };
  const project = createStack({ "package.json": { jest: { transform, cacheDirectory: "cache", ...more } }, ...files });
  return {
    ...project,
    jest: (...flags: string[]) => project.node("--experimental-vm-modules", tool("jest/bin/jest.js"), ...flags),
  };
}

test("@swc/jest gives the trace and the user's line, and its cache notices an extended tsconfig", async () => {
  const files = {
    ...fixtureFiles(),
    "base.json": fixtureFiles()["tsconfig.json"],
    "tsconfig.json": { extends: "./base.json" },
  };
  const project = createJest("@swc/jest", { ...files, "src/a.test.ts": SPEC });
  expect(await project.jest()).toMatchObject(PASSES);
  project.write({ "base.json": { compilerOptions: { plugins: [PLUGIN] } } });
  expect(await project.jest()).toMatchObject({ status: 1, stderr: expect.stringContaining("A scope guard threw") });
});

test("babel-jest with options, as ES modules, counts coverage on the user's lines", async () => {
  const files = {
    ...fixtureFiles(),
    "src/fixture.ts": `${FIXTURE}export function unused() {\n  return 1;\n}\n`,
    "src/a.test.ts": SPEC,
  };
  const project = createJest(["babel-jest", { presets: ["@babel/preset-typescript"] }], files, {
    extensionsToTreatAsEsm: [".ts"],
  });
  expect(await project.jest()).toMatchObject(PASSES);
  await project.jest("--coverage", "--coverageReporters=lcovonly");
  expect(project.read("coverage/lcov.info")).toContain("DA:23,0");
});

test("a transformer that is an asynchronous ES module", async () => {
  const project = createJest(
    "<rootDir>/own.mjs",
    {
      "own.mjs": `await 0; export default { createTransformer: async () => ({ processAsync: async (code) => ({ code: code.replace("WORD", "exit") }) }) };`,
      "esm/package.json": { type: "module" },
      "esm/a.test.js": `${ORDER}\ntest("order", () => expect(order()).toBe("body,WORD"));`,
    },
    { roots: ["esm"] },
  );
  expect(await project.jest()).toMatchObject(PASSES);
});

test.each([
  [undefined, "name the transformer to wrap"],
  ["./none.js", 'cannot find the transformer "./none.js"'],
])("transformer: %s", async (transformer, message) => {
  expect(await createJest(transformer, { "a.test.ts": ORDER }).jest()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
