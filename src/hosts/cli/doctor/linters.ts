// The linters whose fixes delete a guard's tag or label, or move the end of its scope.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { HARMFUL_RULES } from "../../eslint/harmful-rules";
import { toLine } from "../jsonc";
import { shortPath } from "../locate";
import { scriptNames } from "./configs";
import { asOneConfig, biomeSettings, isLevelOn, layersOf, oxlintSettings, type Setting } from "./lint-settings";
import { flagValues } from "./scripts";
import { configOf, named, safe, unknown, unsafe, verdictOn, type Tool, type Use, type Verdict } from "./tool";
import { agreed, at, holds, type Answer, type Value } from "./value";
import { versionOf, withRoots } from "./workspaces";

/** A linter with a config in JSON, which `init` can edit. */
export interface JsonLinter extends Tool {
  /** The config that it would read if there were one. */
  newConfig(use: Use): string;
  settingsFor(use: Use): Setting[];
}

const BIOME_CONFIGS = ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"];

function layersFor({ workspace, configPath }: Use): Value[] {
  const rootPath = withRoots(workspace)
    .flatMap(({ folder }) => BIOME_CONFIGS.map((name) => join(folder, name)))
    .findLast(existsSync);
  return configPath === undefined ? [] : layersOf(workspace.ts, configPath, rootPath);
}

function jsonLinter(facts: Omit<JsonLinter, "examine">): JsonLinter {
  function examine(use: Use): Verdict[] {
    const settings = facts.settingsFor(use);
    const file = shortPath(use.configPath ?? facts.newConfig(use));
    if (settings.length === 0) return [safe("its fixes that break guards are off")];
    const lines = [toLine(asOneConfig(settings)).slice(2, -2)];
    const isJson = /\.jsonc?$/.test(file);
    if (!isJson && layersFor(use).some((layer) => holds(at(layer, "rules")) === "maybe"))
      return [unknown(`whether ${file} turns off the fixes that break guards. It needs:`, lines)];
    return [
      unsafe(
        `its fixes break guards. ${isJson ? "Run `loose-ends init`, or merge" : "Merge"} this into ${file}:`,
        lines,
      ),
    ];
  }
  return { ...facts, looksUpward: true, examine };
}

export const JSON_LINTERS: JsonLinter[] = [
  jsonLinter({
    name: "Biome",
    packages: ["@biomejs/biome"],
    isCalledBy: named("biome"),
    configs: BIOME_CONFIGS,
    configFlags: ["--config-path"],
    // It allows one root config in a repository.
    newConfig: ({ workspace }) => join((withRoots(workspace).at(-1) ?? workspace).folder, "biome.json"),
    settingsFor: (use) => biomeSettings(layersFor(use), versionOf(use.workspace, "@biomejs/biome").startsWith("1.")),
  }),
  jsonLinter({
    name: "oxlint",
    packages: ["oxlint"],
    isCalledBy: named("oxlint"),
    configs: [".oxlintrc.json", ".oxlintrc.jsonc", "oxlint.config.ts", "oxlint.config.mts"],
    configFlags: ["--config", "-c"],
    newConfig: ({ workspace }) => join(workspace.folder, ".oxlintrc.json"),
    settingsFor(use) {
      const allowed = use.command ? flagValues(use.command, "-A", "--allow") : [];
      return oxlintSettings(layersFor(use)).filter(({ rule }) => !allowed.includes(rule));
    },
  }),
];

/** Packages whose configs turn on none of the harmful rules. */
const HARMLESS =
  /^(?:plugin:)?(?:@?typescript-eslint|(?:eslint-(?:config|plugin)-)?prettier|eslint\/config|loose-ends)(?:\/|$)/;

/** Whether a rule is off after ESLint has applied `config`, given whether it was before. */
function isOffAfter(before: Answer, config: Value, rule: (typeof HARMFUL_RULES)[number]): Answer {
  const after = (parts: Value[], start = before): Answer =>
    parts.reduce((state, part) => isOffAfter(state, part, rule), start);
  const afterShared = (name: string): Answer => {
    if (/^loose-ends\/(?:eslint\/configs\/)?recommended/.test(name)) return "yes";
    const [, preset] = /^(?:eslint:|js\/|@eslint\/js\/configs\/)(recommended|all)/.exec(name) ?? [];
    if (preset !== undefined) return preset === "all" || rule.isRecommended ? "no" : before;
    return HARMLESS.test(name) || before === "no" ? before : "maybe";
  };
  switch (config.kind) {
    case "list":
      return after(config.items);
    case "either":
      return agreed(config.options.map((option) => after([option])));
    case "literal":
      return typeof config.value === "string" ? afterShared(config.value) : before;
    case "import":
      if (config.path.at(-1) === "globalIgnores") return before;
      if (config.args && /^(?:defineConfig|config)$/.test(config.path.at(-1) ?? "")) return after(config.args);
      return after(
        config.args?.filter(({ kind }) => kind !== "literal") ?? [],
        afterShared([config.module, ...config.path].join("/")),
      );
    case "object": {
      const { properties, rest } = config;
      const isOn = isLevelOn(properties.get(rule.name) ?? rest);
      if (isOn !== undefined) return isOn ? "no" : "yes";
      // `rules` is read like a config: it too may spread a shared one, and has the level under the rule's name.
      return after([rest, ...["extends", "rules", "overrides"].flatMap((key) => properties.get(key) ?? [])]);
    }
    case "unknown":
      return before === "no" ? before : "maybe";
  }
}

function examineEslint(use: Use): Verdict[] {
  if (use.configPath === undefined) return [unknown("which rules it has, as there is no config beside package.json.")];
  const config = configOf(use, "eslintConfig");
  const answers = HARMFUL_RULES.map((rule) => isOffAfter("yes", config, rule));
  if (answers.every((answer) => answer === "yes")) return [safe("its fixes that break guards are off")];
  const answer = answers.includes("no") ? "no" : "maybe";
  const lines = /eslintrc|package\.json$/.test(use.configPath)
    ? [`"rules": ${toLine(Object.fromEntries(HARMFUL_RULES.map(({ name }) => [name, "off"])))}`]
    : ['import looseEnds from "loose-ends/eslint";', "looseEnds.configs.recommended, // last in the list"];
  return [verdictOn(answer, use, "what turns off the fixes that break guards", "", lines)];
}

export const LINTERS: Tool[] = [
  ...JSON_LINTERS,
  {
    name: "ESLint",
    packages: ["eslint"],
    isCalledBy: named("eslint"),
    configs: [
      ...scriptNames("eslint.config"),
      ...["js", "cjs", "yaml", "yml", "json"].map((it) => `.eslintrc.${it}`),
      ".eslintrc",
    ],
    configFlags: ["--config", "-c"],
    manifestKey: "eslintConfig",
    looksUpward: true,
    examine: examineEslint,
  },
];
