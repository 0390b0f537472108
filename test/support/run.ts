import { expect } from "vitest";
import { createGuardTransformer } from "../../src/hosts/transformer";
import { parseOptions } from "../../src/plugin-entry";
import { build, check, ts, type Setup } from "./compiler";

/** Lowers and compiles one file with no type checker, as a host that only transpiles does. */
export function transpile(source: string, { options, compilerOptions }: Setup = {}, fileName = "main.ts") {
  const lower = createGuardTransformer(ts, parseOptions(options).options, (_, error) => {
    throw error;
  });
  const json = { target: "es2022", module: "commonjs", moduleDetection: "force", newLine: "lf", ...compilerOptions };
  const converted = ts.convertCompilerOptionsFromJson(json, ".").options;
  return ts.transpileModule(source, { fileName, compilerOptions: converted, transformers: { before: [lower] } })
    .outputText;
}

/** Runs CommonJS code, awaits its `done` export, and gives what it logged. */
export async function execute(code: string) {
  const seen: string[] = [];
  const exports: { done?: unknown } = {};
  const require = (name: string) => expect.unreachable(`the output still imports ${name}`);
  new Function("exports", "require", "log", code)(exports, require, (...values: unknown[]) =>
    seen.push(...values.map(String)),
  );
  await exports.done;
  return seen.join(" ");
}

/** Checks that `source` builds cleanly, and logs `expected` on an old and a new target, with and without a checker. */
export async function prints(source: string, expected: string, setup: Setup = {}) {
  check(source, setup);
  const compilerOptions = { module: "commonjs", moduleResolution: undefined, ...setup.compilerOptions };
  expect(
    await execute(build(source, { ...setup, compilerOptions: { ...compilerOptions, target: "es2015" } })["main.js"]),
  ).toBe(expected);
  expect(await execute(transpile(source, setup))).toBe(expected);
}

export const MARKERS = `import { failsWhen, scopeExit, scopeFailure, scopeSuccess } from "loose-ends/markers";
const fail = (error: unknown): void => { throw error; };
const attempt = (work: () => unknown) => { try { work(); } catch (error) { log("caught:" + String(error)); } };
`;
