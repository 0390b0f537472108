// Whether a test runner is given TypeScript, which Node runs by itself, or what another tool has compiled.
import { resolve } from "node:path";
import { glob } from "./libraries";
import { flagValues, operandsOf, ownArgs, type Command } from "./scripts";
import type { Use } from "./tool";
import { at, itemsOf, literalOf, type Value } from "./value";
import type { Workspace } from "./workspaces";

export const SOURCE = /(?<!\.config|\.d)\.(?:[cm]?ts|tsx)$/;
const IMPORTS_SOURCE = /\b(?:from|import|require)[\s(]*["']\.[^"'\n]*\.[cm]?ts["']/;
/** Where `node --test` looks when it is given no file. */
const NODE_TESTS = ["**/{test,test-*,*[._-]test}.{,c,m}{js,ts}", "**/test/**/*.{,c,m}{js,ts}"];

const filesOf = (command: Command): string[] => operandsOf(command).flatMap((index) => command.args[index] ?? []);
const stringsOf = (value: Value): string[] =>
  itemsOf(value)
    .map(literalOf)
    .filter((it) => typeof it === "string");

function reachesSource({ ts, folder }: Workspace, command: Command | undefined, patterns: string[]): boolean {
  const cwd = resolve(folder, command?.folder ?? ".");
  const options = { cwd, ignore: ["**/node_modules/**"], absolute: true, expandDirectories: false };
  const isOrImportsSource = (path: string): boolean =>
    SOURCE.test(path) || (/\.[cm]?js$/.test(path) && IMPORTS_SOURCE.test(ts.sys.readFile(path) ?? ""));
  return patterns.some((it) => SOURCE.test(it)) || glob().globSync(patterns, options).some(isOrImportsSource);
}

export function nodeTestsSource(command: Command, workspace: Workspace): boolean {
  if (!ownArgs(command).args.includes("--test")) return false;
  const given = filesOf(command).flatMap((it) => [it, `${it}/**`]);
  return reachesSource(workspace, command, given.length > 0 ? given : NODE_TESTS);
}

export function mochaRunsSource(config: Value, { workspace, command }: Use): boolean {
  const option = (name: string): string[] => [
    ...stringsOf(at(config, name)),
    ...(command ? flagValues(command, `--${name}`) : []),
  ];
  if (option("extension").some((it) => /\b[cm]?tsx?\b/.test(it))) return true;
  const given = [...option("spec"), ...(command ? filesOf(command) : [])];
  const patterns = (given.length > 0 ? given : ["test"]).flatMap((it) => [it, `${it}/**/*.{,c,m}js`]);
  return reachesSource(workspace, command, patterns);
}

/** AVA takes no file whose extension is not listed, in a list or as a key. */
export function avaRunsSource(config: Value): boolean {
  const listed = at(config, "extensions");
  const names = listed.kind === "object" ? [...listed.properties.keys()] : stringsOf(listed);
  return names.some((it) => SOURCE.test(`.${it}`));
}
