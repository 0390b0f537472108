import type TS from "typescript";
import { expect } from "vitest";
import { createGuardTransformer } from "../../src/hosts/program/transformer";
import { lowerText } from "../../src/hosts/transpile/lower-text";
import { readSettings } from "../../src/hosts/config/read-settings";
import { build, check, ts, type Setup } from "./compiler";

interface Compiling extends Setup {
  mayNotParse?: boolean;
}

function compile(
  text: string,
  { compilerOptions, mayNotParse }: Compiling,
  fileName: string,
  transformers?: TS.CustomTransformers,
) {
  const json = { target: "es2022", module: "commonjs", moduleDetection: "force", newLine: "lf", ...compilerOptions };
  const converted = ts.convertCompilerOptionsFromJson(json, ".").options;
  const result = ts.transpileModule(text, {
    fileName,
    compilerOptions: converted,
    transformers,
    reportDiagnostics: !mayNotParse,
  });
  expect(
    result.diagnostics?.filter(({ file }) => file).map(({ messageText }) => messageText),
    text,
  ).toEqual([]);
  return result.outputText;
}

/** Lowers the tree and compiles it with no type checker, as a host that only transpiles does. */
export function transpile(source: string, setup: Compiling = {}, fileName = "main.ts") {
  const lower = createGuardTransformer(ts, readSettings(setup.options).options, (_, error) => {
    throw error;
  });
  return compile(source, setup, fileName, { before: [lower] });
}

/** The text that a bundler gets. The rules that only give advice are off. */
export function expand(source: string, setup: Setup = {}, fileName = "main.ts") {
  const { options } = readSettings({ rules: { "guard-at-end": "off" }, ...setup.options });
  const compilerOptions = ts.convertCompilerOptionsFromJson(setup.compilerOptions ?? {}, ".").options;
  return lowerText({ ts, options, compilerOptions, configFiles: [] }, fileName, source, () => {});
}

/** The JavaScript by way of the tree, and by way of the text unless only the tree can hold the program. */
export function outputsOf(source: string, setup: Setup = {}, fileName = "main.ts") {
  const tree = transpile(source, setup, fileName);
  try {
    return [tree, compile(expand(source, setup, fileName)?.code ?? source, setup, fileName)];
  } catch (error) {
    if (String(error).includes("only tspc can move one")) return [tree];
    throw error;
  }
}

/** Runs a CommonJS, AMD, UMD or System module, awaits its `done` export, and gives what it logged. */
export async function execute(code: string) {
  const seen: string[] = [];
  const exports: { done?: unknown } = {};
  const require = (name: string) => expect.unreachable(`the output still imports ${name}`);
  const log = (...values: unknown[]) => seen.push(...values.map(String));
  const define = (_: string[], factory: (...given: unknown[]) => void) => factory(require, exports);
  const register = (
    _: string[],
    declare: (publish: (name: string, value: unknown) => unknown) => { execute(): void },
  ) => declare((name, value) => (Object.assign(exports, { [name]: value }), value)).execute();
  const given = { exports, require, log, define: Object.assign(define, { amd: true }), System: { register } };
  new Function(...Object.keys(given), code)(...Object.values(given));
  await exports.done;
  return seen.join(" ");
}

/** Checks that `source` builds cleanly, and logs `expected` on an old and a new target, as a tree and as text. */
export async function prints(source: string, expected: string, setup: Setup = {}) {
  check(source, setup);
  const compilerOptions = { module: "commonjs", moduleResolution: undefined, ...setup.compilerOptions };
  expect(
    await execute(build(source, { ...setup, compilerOptions: { ...compilerOptions, target: "es2015" } })["main.js"]),
  ).toBe(expected);
  for (const code of outputsOf(source, setup)) expect(await execute(code), code).toBe(expected);
}

export const MARKERS = `import { failsWhen, scopeExit, scopeFailure, scopeSuccess } from "loose-ends/markers";
const fail = (error: unknown): void => { throw error; };
const attempt = (work: () => unknown) => { try { work(); } catch (error) { log("caught:" + String(error)); } };
`;
