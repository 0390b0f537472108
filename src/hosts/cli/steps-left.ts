import { isRecord } from "../../options/shape";
import type { TypeScript } from "../../syntax/typescript";
import { installedVersion } from "../compiler";
import { readJson } from "../project";

const plugin = (entry: string): string =>
  `add \`looseEnds()\` from "loose-ends/${entry}" to the \`plugins\` of its config`;
const NO_HOOK =
  'it has no hook for guards and would run a tagged block where it stands; write guards in the call form from "loose-ends/markers", which fails loudly';

/** The tools that compile TypeScript without reading tsconfig plugins, and what each needs. */
const TOOLS: Record<string, string> = {
  vite: plugin("vite"),
  vitest: plugin("vite"),
  rollup: plugin("rollup"),
  rolldown: plugin("rolldown"),
  tsdown: plugin("rolldown"),
  esbuild: plugin("esbuild"),
  tsup: 'add `looseEnds()` from "loose-ends/esbuild" to the `esbuildPlugins` of its config',
  webpack: plugin("webpack"),
  "@rspack/core": plugin("rspack"),
  jest: 'use ts-jest with `astTransformers: { before: ["loose-ends/jest"] }`, and set "isolatedModules" in the tsconfig',
  tsx: "run `node --import tsx --import loose-ends/register` in its place",
  "ts-node": 'set "ts-node": { "compiler": "ts-patch/compiler" } in the tsconfig',
  "@swc/core": NO_HOOK,
  "@babel/preset-typescript": NO_HOOK,
  next: NO_HOOK,
};

function entriesOf(value: unknown): [string, string][] {
  return Object.entries(isRecord(value) ? value : {}).map(([key, text]) => [key, String(text)]);
}

/** What the project's `package.json` shows to be missing before guards run everywhere. */
export function stepsLeft(ts: TypeScript, directory: string): string[] {
  const path = ts.findConfigFile(directory, ts.sys.fileExists, "package.json");
  const manifest = (path === undefined ? undefined : readJson(ts, path)) ?? {};
  const dependencies = new Map([...entriesOf(manifest.dependencies), ...entriesOf(manifest.devDependencies)]);
  const scripts = entriesOf(manifest.scripts);
  const calls = (script: string, command: string): boolean => script.split(/[\s&|;()]+/).includes(command);
  const version =
    /\d.*/.exec(dependencies.get("typescript") ?? "")?.[0] ?? installedVersion(directory, "typescript") ?? "";
  const isNative = Number.parseInt(version) >= 7;
  const isPatchedInPlace = scripts.some(([, script]) => script.includes("ts-patch install"));

  const steps: string[] = [];
  if (isNative)
    steps.push(
      "typescript is 7, whose `tsc` ignores plugins and runs a tagged block where it stands. Run `loose-ends check` for the findings. " +
        "To emit with `tspc`, install TypeScript 6 beside it: `npm install -D typescript@6 ts-patch @typescript/native@npm:typescript@7`.",
    );
  else if (!dependencies.has("ts-patch"))
    steps.push(
      `ts-patch is missing, and it provides \`tspc\`: \`npm install -D ts-patch${version.startsWith("5") ? "@3" : ""}\`.`,
    );
  for (const [name, script] of isPatchedInPlace ? [] : scripts)
    if (calls(script, "tsc"))
      steps.push(`The script "${name}" calls \`tsc\`, which ignores the plugin. Change it to \`tspc\`.`);
  for (const [name, advice] of Object.entries(TOOLS))
    if (
      dependencies.has(name) ||
      (name === "jest" && dependencies.has("ts-jest")) ||
      scripts.some(([, script]) => calls(script, name))
    )
      steps.push(`${name} compiles the source by itself: ${advice}.`);
  return steps;
}
