// The tools that are given our loader or transformer by its name.
import { CONFIG_FLAGS, LOADER } from "./bundlers";
import { scriptNames } from "./configs";
import { flagValues } from "./scripts";
import { configOf, named, noHook, unknown, verdictOn, type Tool, type Use, type Verdict } from "./tool";
import { at, holds, inEveryBuild, itemsOf, literalOf, someOf, type Answer, type Value } from "./value";
import { versionOf } from "./workspaces";

function examineNext(use: Use): Verdict[] {
  const config = configOf(use);
  const flags = use.command?.args ?? [];
  const isTurbopack =
    flags.some((flag) => /^--turbo(?:pack)?$/.test(flag)) ||
    (!flags.includes("--webpack") && !(Number.parseInt(versionOf(use.workspace, "next")) < 16));
  if (isTurbopack) {
    const answer = someOf(
      [at(config, "turbopack", "rules"), at(config, "experimental", "turbo", "rules")].map((rules) =>
        holds(rules, LOADER),
      ),
    );
    return [
      verdictOn(answer, use, `"${LOADER}" for Turbopack`, "next.config.mjs", [
        `turbopack: { rules: { "*.{ts,tsx}": { loaders: ["${LOADER}"] } } },`,
      ]),
    ];
  }
  const lines = [
    `webpack(config) { config.module.rules.push({ test: /\\.tsx?$/, enforce: "pre", loader: "${LOADER}" }); return config; },`,
  ];
  return [
    verdictOn(
      holds(at(config, "webpack"), LOADER, "loose-ends/webpack"),
      use,
      `"${LOADER}" for webpack`,
      "next.config.mjs",
      lines,
    ),
  ];
}

function examineNest(use: Use): Verdict[] {
  const options = at(configOf(use), "compilerOptions");
  const builder = at(options, "builder");
  const given = use.command ? flagValues(use.command, "--builder", "-b")[0] : undefined;
  const kind = given ?? literalOf(builder) ?? literalOf(at(builder, "type"));
  // Only the builders that compile with TypeScript run a plugin on the code.
  if (kind === "swc") {
    const verdict = noHook('use the tsc builder, with "loose-ends/nest"');
    const chooser = use.command && given ? `the script "${use.command.script}"` : "its config";
    return [{ ...verdict, text: `with the SWC builder, which ${chooser} chooses, ${verdict.text}` }];
  }
  if (kind === "rspack")
    return [unknown('whether the config of its Rspack builder has the plugin from "loose-ends/rspack".')];
  return [
    verdictOn(holds(at(options, "plugins"), "loose-ends/nest"), use, '"loose-ends/nest"', "nest-cli.json", [
      '"compilerOptions": { "plugins": ["loose-ends/nest"] }',
    ]),
  ];
}

function jestAnswer(config: Value): Answer {
  const own = someOf(
    [at(config, "transform"), at(config, "globals")].map((it) =>
      holds(it, "loose-ends/jest-transform", "loose-ends/jest"),
    ),
  );
  const projects = itemsOf(at(config, "projects"));
  if (projects.length === 0)
    return own === "no" && String(literalOf(at(config, "preset"))).startsWith(".") ? "maybe" : own;
  // A project inherits no transform, and one that is named by a path has a config of its own.
  return inEveryBuild({ kind: "list", items: projects }, (project) =>
    project.kind === "literal" ? "maybe" : jestAnswer(project),
  );
}

function examineJest(use: Use): Verdict[] {
  const config = configOf(use, "jest");
  const known = ["ts-jest", "@swc/jest", "babel-jest"];
  const transformer =
    known.find((name) => holds(at(config, "transform"), name) === "yes") ??
    known.find((name) => use.workspace.dependencies.has(name)) ??
    "babel-jest";
  const [what, line] =
    transformer === "ts-jest"
      ? ['"loose-ends/jest"', '["ts-jest", { "astTransformers": { "before": ["loose-ends/jest"] } }]']
      : ['"loose-ends/jest-transform"', `["loose-ends/jest-transform", { "transformer": "${transformer}" }]`];
  const answer = jestAnswer(config);
  const lines = [`"transform": { "\\\\.tsx?$": ${line} }`];
  if (transformer === "ts-jest") lines.push('and in the tsconfig: "isolatedModules": true');
  return [verdictOn(answer, use, answer === "yes" ? "our transformer" : what, "jest.config.json", lines)];
}

export const FRAMEWORKS: Tool[] = [
  {
    name: "Next",
    packages: ["next"],
    isCalledBy: ({ program, args: [task = "dev"] }) => program === "next" && /^(?:dev$|build$|-)/.test(task),
    configs: scriptNames("next.config"),
    examine: examineNext,
  },
  {
    name: "Nest",
    packages: ["@nestjs/cli"],
    isCalledBy: ({ program, args: [task] }) => program === "nest" && (task === "build" || task === "start"),
    configs: ["nest-cli.json", ".nestcli.json", ".nest-cli.json", "nest.json"],
    configFlags: CONFIG_FLAGS,
    examine: examineNest,
  },
  {
    name: "jest",
    packages: ["jest", "ts-jest", "@swc/jest"],
    isCalledBy: named("jest"),
    configs: [...scriptNames("jest.config"), "jest.config.json"],
    configFlags: CONFIG_FLAGS,
    manifestKey: "jest",
    examine: examineJest,
  },
];
