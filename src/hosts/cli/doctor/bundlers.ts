// The tools that take one of our plugins in a config.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { entryVerdicts } from "./compilers";
import { optionsPassedIn, scriptNames } from "./configs";
import type { Command } from "./scripts";
import { configOf, named, noHook, unknown, verdictOn, type Tool, type Use, type Verdict } from "./tool";
import { agreed, at, holds, inEveryBuild, itemsOf, someOf, type Answer, type Value } from "./value";
import type { Workspace } from "./workspaces";

export const LOADER = "loose-ends/loader";
export const CONFIG_FLAGS = ["--config", "-c"];

interface Bundler extends Partial<Tool> {
  name: string;
  /** The entry to recommend, and then any others that work there. */
  entries: [string, ...string[]];
  /** Where the list of plugins is in its config. */
  path?: string[];
  /** Another way for a build to be safe. */
  orElse?(build: Value): Answer;
}

function pluginVerdict(use: Use, config: Value, { name, entries, path = ["plugins"], orElse }: Bundler): Verdict {
  const modules = entries.map((entry) => `loose-ends/${entry}`);
  const answer = inEveryBuild(config, (build) =>
    someOf([holds(at(build, ...path), ...modules), orElse?.(build) ?? "no"]),
  );
  const module = `"loose-ends/${entries[0]}"`;
  const { configPath = ".mjs", workspace } = use;
  const text = workspace.ts.sys.readFile(configPath) ?? "";
  const isCommonJs =
    /\.c?js$/.test(configPath) && /\bmodule\.exports\b|\brequire\(/.test(text) && !/^import /m.test(text);
  return verdictOn(answer, use, `the plugin from ${module}`, `${name.toLowerCase()}.config.mjs`, [
    isCommonJs ? `const looseEnds = require(${module});` : `import looseEnds from ${module};`,
    `${path.map((key) => `${key}: `).join("{ ")}[looseEnds()]${" }".repeat(path.length - 1)},`,
  ]);
}

function bundler(facts: Bundler): Tool {
  const name = facts.name.toLowerCase();
  return {
    packages: [name],
    isCalledBy: named(name),
    configs: scriptNames(`${name}.config`),
    configFlags: CONFIG_FLAGS,
    examine: (use) => [pluginVerdict(use, configOf(use, facts.manifestKey), facts)],
    ...facts,
  };
}

/** The files that a command has a runtime run. */
function filesRunBy({ program, args, folder }: Command, workspace: Workspace): string[] {
  const files = ["node", "tsx", "ts-node", "bun"].includes(program)
    ? args.filter((arg) => /\.[cm]?[jt]s$/.test(arg))
    : [];
  return files.map((file) => resolve(workspace.folder, folder, file)).filter(existsSync);
}

/** A bundler that a script of the project's own calls through its API. `hasPlainCommand` is for one whose command takes no plugins. */
function scripted(facts: Bundler, module: string, functions: string[], hasPlainCommand: Tool["isCalledBy"]): Tool {
  const scriptsOf = (command: Command, workspace: Workspace): string[] =>
    filesRunBy(command, workspace).filter((path) => {
      const text = workspace.ts.sys.readFile(path)?.toLowerCase() ?? "";
      return text.includes(module) && functions.some((name) => text.includes(name.toLowerCase()));
    });
  return {
    ...facts,
    isCalledBy: (command, workspace) => hasPlainCommand(command, workspace) || scriptsOf(command, workspace).length > 0,
    examine(use) {
      const { command, workspace } = use;
      if (!command)
        return [
          unknown(`how it is run, as no script calls it. It needs the plugin from "loose-ends/${facts.entries[0]}".`),
        ];
      if (hasPlainCommand(command, workspace))
        return [
          noHook(
            `have the script "${command.script}" call its API with the plugin from "loose-ends/${facts.entries[0]}"`,
          ),
        ];
      return scriptsOf(command, workspace).flatMap((configPath) =>
        optionsPassedIn(workspace.ts, configPath, module, functions).map((options) =>
          pluginVerdict({ ...use, configPath }, options, facts),
        ),
      );
    },
  };
}

const loaderIn = (build: Value): Answer => holds(at(build, "module", "rules"), LOADER);

function webpackLike(facts: Bundler): Tool {
  return bundler({
    ...facts,
    examine(use) {
      const config = configOf(use);
      // ts-loader compiles with the tsconfig's entry, if its compiler is patched.
      const isPatched =
        inEveryBuild(config, (build) => holds(at(build, "module", "rules"), "ts-patch/compiler")) === "yes";
      const verdict = pluginVerdict(use, config, { ...facts, orElse: loaderIn });
      return isPatched && verdict.state !== "safe"
        ? entryVerdicts(use.workspace, [resolve(use.workspace.folder, "tsconfig.json")])
        : [verdict];
    },
  });
}

function examineNuxt(use: Use): Verdict[] {
  const verdict = pluginVerdict(use, configOf(use), { name: "Nuxt", entries: ["vite"], path: ["vite", "plugins"] });
  const server = unknown(
    "whether server/ has its guards compiled, as Nitro builds that without Vite. Write them in the call form.",
  );
  return existsSync(resolve(use.workspace.folder, "server")) ? [verdict, server] : [verdict];
}

export const BUNDLERS: Tool[] = [
  bundler({
    name: "vite",
    entries: ["vite"],
    isLibrary: true,
    isCalledBy: ({ program, args }) => (program === "vite" || program === "vite-node") && args[0] !== "preview",
  }),
  bundler({
    name: "vitest",
    entries: ["vite"],
    borrowedConfigs: scriptNames("vite.config"),
    // Each of its projects may have the plugin instead. One that is named by a path has a config of its own.
    orElse: (build) =>
      agreed(
        itemsOf(at(build, "test", "projects")).map((it) =>
          it.kind === "literal" ? "maybe" : holds(at(it, "plugins"), "loose-ends/vite"),
        ),
      ),
  }),
  bundler({ name: "Astro", entries: ["vite"], path: ["vite", "plugins"] }),
  bundler({ name: "Nuxt", entries: ["vite"], isCalledBy: named("nuxt", "nuxi"), examine: examineNuxt }),
  bundler({ name: "rollup", entries: ["rollup"], isLibrary: true }),
  bundler({ name: "rolldown", entries: ["rolldown", "rollup"], isLibrary: true }),
  bundler({ name: "tsdown", entries: ["rolldown", "rollup"] }),
  bundler({ name: "tsup", entries: ["esbuild"], path: ["esbuildPlugins"], manifestKey: "tsup" }),
  scripted(
    { name: "esbuild", entries: ["esbuild"], packages: ["esbuild"], isLibrary: true },
    "esbuild",
    ["build", "buildSync", "context"],
    named("esbuild"),
  ),
  scripted(
    { name: "bun build", entries: ["bun"] },
    "bun",
    ["build"],
    ({ program, args }) => program === "bun" && args[0] === "build",
  ),
  webpackLike({
    name: "webpack",
    entries: ["webpack"],
    isLibrary: true,
    isCalledBy: named("webpack", "webpack-cli", "webpack-dev-server"),
  }),
  webpackLike({ name: "rspack", entries: ["rspack"], packages: ["@rspack/core"], isLibrary: true }),
  bundler({ name: "rsbuild", entries: ["rspack"], packages: ["@rsbuild/core"], path: ["tools", "rspack", "plugins"] }),
];
