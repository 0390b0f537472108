// The tools that run or compile source by themselves, and are set up on the command line or not at all.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { entryVerdicts, isPatchedInPlace } from "./compilers";
import { readConfig, resolveConfig, scriptNames } from "./configs";
import { asWritten, flagValues, ownArgs, type Command } from "./scripts";
import { avaRunsSource, mochaRunsSource, nodeTestsSource, SOURCE } from "./test-files";
import { configOf, named, noHook, safe, unknown, unsafe, verdictOn, type Tool, type Use, type Verdict } from "./tool";
import { at, holds, isNothing, itemsOf, literalOf, NOTHING, type Value } from "./value";
import type { Workspace } from "./workspaces";

const REGISTER = "loose-ends/register";
const PATCHED = "ts-patch/compiler";
const BUN = "loose-ends/bun";
const BUN_TYPES = ["@types/bun", "bun-types"];

const PRELOAD_FLAGS = ["--import", "--require", "-r", "--loader", "--experimental-loader", "--preload"];

function preloadsOf(command: Command): string[] {
  const { args } = ownArgs(command);
  // Mocha and AVA pass these on to Node.
  const passed = flagValues({ args }, "-n", "--node-option", "--node-arguments").flatMap((it) =>
    it.replace(/^(?!-)/, "--").split(/\s+/),
  );
  return flagValues({ args: [...command.nodeOptions, ...passed, ...args] }, ...PRELOAD_FLAGS);
}
const preloads = (command: Command, name: string): boolean =>
  preloadsOf(command).some((it) => it === name || it.startsWith(`${name}/`));

const callsTsx = (command: Command): boolean => command.program === "tsx" || preloads(command, "tsx");
const callsTsNode = (command: Command): boolean =>
  /^(?:ts-node(?:-\w+)*|tsnd)$/.test(command.program) || preloads(command, "ts-node");

function examineLoader({ command }: Use, start: string): Verdict[] {
  if (!command) return [unknown("how it is run, as no script calls it. Run source with:", [`${start} <file>`])];
  const order = preloadsOf(command);
  const script = `the script "${command.script}"`;
  if (!order.includes(REGISTER)) {
    // `start` names both loaders, in their place.
    const isLoader = (arg = ""): boolean => /^(?:--[\w-]+=)?(?:tsx(?:\/|$)|loose-ends\/register$)/.test(arg);
    const words = command.args
      .filter((arg, index, all) => !isLoader(arg) && !(PRELOAD_FLAGS.includes(arg) && isLoader(all[index + 1])))
      .map((arg, index) => (index === 0 && arg === "watch" ? "--watch" : asWritten(command, arg)));
    return ["node", "tsx"].includes(command.program)
      ? [unsafe(`in ${script}, run this in its place:`, [[start, ...words].join(" ")])]
      : [unsafe(`in ${script}, load "${REGISTER}" after tsx:`, [`--import tsx --import ${REGISTER}`])];
  }
  return order.findLastIndex((it) => /^tsx(?:\/|$)/.test(it)) > order.indexOf(REGISTER)
    ? [unknown(`which loader compiles in ${script}. Name tsx first:`, [start])]
    : [safe(`${script} loads "${REGISTER}"`)];
}

/** ts-node takes its options from the tsconfig and all that it extends. */
function tsNodeCompiler(workspace: Workspace, path: string, visited = new Set<string>()): Value {
  if (visited.has(path)) return NOTHING;
  const config = readConfig(workspace.ts, path);
  const bases = itemsOf(at(config, "extends")).flatMap(
    (name) => resolveConfig(workspace.ts, String(literalOf(name)), path) ?? [],
  );
  const inherited = bases.toReversed().map((base) => tsNodeCompiler(workspace, base, visited.add(path)));
  return [at(config, "ts-node", "compiler"), ...inherited].find((it) => !isNothing(it)) ?? NOTHING;
}

function examineTsNode(use: Use): Verdict[] {
  const { workspace, command } = use;
  const [given = "tsconfig.json"] = command ? flagValues(ownArgs(command), "--project", "-P") : [];
  const configPath = resolve(workspace.folder, command?.folder ?? ".", given);
  if (command?.args.includes("--swc")) return [noHook("leave out --swc")];
  const isPatched =
    isPatchedInPlace(workspace) ||
    (!!command && flagValues(ownArgs(command), "--compiler", "-C").includes(PATCHED)) ||
    (existsSync(configPath) && literalOf(tsNodeCompiler(workspace, configPath)) === PATCHED);
  if (isPatched) return entryVerdicts(workspace, [configPath]);
  return [
    verdictOn("no", { ...use, configPath }, "ts-patch's compiler", given, [`"ts-node": { "compiler": "${PATCHED}" }`]),
  ];
}

function examineBun(use: Use): Verdict[] {
  const { command } = use;
  if (command && preloads(command, BUN)) return [safe(`the script "${command.script}" preloads "${BUN}"`)];
  // `bun test` has a list of its own.
  const table = command?.args[0] === "test" ? ["test"] : [];
  const answer = holds(at(configOf(use), ...table, "preload"), BUN);
  // Bun is also a package manager, and a bunfig.toml may be for that alone.
  const isRun = !!command || BUN_TYPES.some((name) => use.workspace.dependencies.has(name));
  if (!isRun && answer !== "yes")
    return [
      unknown("whether it runs your source, as no script has it do so. If it does, bunfig.toml needs:", [
        `preload = ["${BUN}"]`,
      ]),
    ];
  const lines = [...table.map((name) => `[${name}]`), `preload = ["${BUN}"]`];
  return [verdictOn(answer, use, `the preload "${BUN}"${table.length > 0 ? " for tests" : ""}`, "bunfig.toml", lines)];
}

/** A test runner that leaves TypeScript to the loader that its config names, or else to Node. */
function examineTestRunner(
  use: Use,
  manifestKey: string,
  runsSource: (config: Value, use: Use) => boolean,
  lineFor: (loaders: string[]) => string,
): Verdict[] {
  const config = configOf(use, manifestKey);
  const names = [REGISTER, `import=${REGISTER}`, `--import=${REGISTER}`];
  if (holds(config, ...names) === "yes") return [verdictOn("yes", use, `"${REGISTER}"`, "", [])];
  if (use.command && preloads(use.command, REGISTER)) return examineLoader(use, "");
  if (holds(config, "ts-node/register", "ts-node/esm", "loader=ts-node/esm", "--loader=ts-node/esm") === "yes")
    return examineTsNode({ ...use, command: undefined });
  const usesTsx =
    holds(config, ...["tsx", "tsx/esm", "tsx/cjs"].flatMap((it) => [it, `import=${it}`, `--import=${it}`])) === "yes";
  if (!usesTsx && !runsSource(config, use)) return [];
  const line = lineFor(usesTsx ? ["tsx", REGISTER] : [REGISTER]);
  const newName = manifestKey === "mocha" ? ".mocharc.json" : "ava.config.js";
  return [verdictOn(usesTsx ? "no" : holds(config, ...names), use, `"${REGISTER}"`, newName, [line])];
}

const listOf =
  (key: string, flag: string) =>
  (loaders: string[]): string =>
    `"${key}": [${loaders.map((name) => `"${flag}${name}"`).join(", ")}]`;

function withoutHook(name: string, facts: Partial<Tool>, alternative?: string): Tool {
  return { name, isCalledBy: () => false, examine: () => [noHook(alternative)], ...facts };
}

const BEFORE = "run it on the output of `loose-ends build`";

/** Nest's template installs the SWC command for a builder, of which the verdict on Nest speaks if it is used. */
function onlyServesNest({ command, workspace: { dependencies } }: Use): boolean {
  return !command && dependencies.has("@nestjs/cli") && !dependencies.has("@swc-node/register");
}

export const RUNNERS: Tool[] = [
  {
    name: "tsx",
    packages: ["tsx"],
    isLibrary: true,
    isCalledBy: callsTsx,
    examine: (use) => examineLoader(use, `node --import tsx --import ${REGISTER}`),
  },
  { name: "ts-node", packages: ["ts-node"], isLibrary: true, isCalledBy: callsTsNode, examine: examineTsNode },
  {
    name: "node",
    isCalledBy: (command, workspace) =>
      command.program === "node" &&
      !callsTsx(command) &&
      !callsTsNode(command) &&
      (preloads(command, REGISTER) ||
        command.args.some((arg) => SOURCE.test(arg)) ||
        nodeTestsSource(command, workspace)),
    examine: (use) => examineLoader(use, `node --import ${REGISTER}`),
  },
  {
    name: "bun",
    packages: BUN_TYPES,
    isCalledBy: ({ program, args }) =>
      program === "bun" && args[0] !== "build" && (args[0] === "test" || args.some((arg) => SOURCE.test(arg))),
    configs: ["bunfig.toml"],
    configFlags: ["--config", "-c"],
    examine: examineBun,
  },
  {
    name: "mocha",
    isCalledBy: (command) => command.program === "mocha" && !callsTsx(command) && !callsTsNode(command),
    configs: ["cjs", "js", "yaml", "yml", "jsonc", "json"].map((extension) => `.mocharc.${extension}`),
    configFlags: ["--config"],
    manifestKey: "mocha",
    examine: (use) => examineTestRunner(use, "mocha", mochaRunsSource, listOf("node-option", "import=")),
  },
  {
    name: "ava",
    isCalledBy: (command) => command.program === "ava" && !callsTsx(command) && !callsTsNode(command),
    configs: scriptNames("ava.config"),
    manifestKey: "ava",
    examine: (use) => examineTestRunner(use, "ava", avaRunsSource, listOf("nodeArguments", "--import=")),
  },
  withoutHook("deno", {
    isCalledBy: ({ program, args: [task = ""] }) =>
      program === "deno" && /^(?:run|test|serve|compile|bench|bundle)$/.test(task),
  }),
  {
    name: "swc",
    packages: ["@swc/cli", "@swc-node/register"],
    isCalledBy: named("swc"),
    examine: (use) => (onlyServesNest(use) ? [] : [noHook(BEFORE)]),
  },
  withoutHook("babel", { packages: ["@babel/cli", "@babel/node"], isCalledBy: named("babel", "babel-node") }, BEFORE),
  withoutHook("parcel", { packages: ["parcel"], isCalledBy: named("parcel") }),
  withoutHook("Angular CLI", { packages: ["@angular/cli"], isCalledBy: named("ng") }),
  withoutHook("react-scripts", { packages: ["react-scripts"], isCalledBy: named("react-scripts") }),
  withoutHook("Metro", { packages: ["expo", "metro"], isCalledBy: named("expo", "metro", "react-native") }),
  withoutHook("Playwright Test", {
    packages: ["@playwright/test"],
    isCalledBy: ({ program, args }) => program === "playwright" && args[0] === "test",
  }),
  withoutHook(
    "wrangler",
    { isCalledBy: ({ program, args: [task] }) => program === "wrangler" && (task === "dev" || task === "deploy") },
    BEFORE,
  ),
];
