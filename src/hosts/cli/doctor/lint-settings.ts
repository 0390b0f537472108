// Which settings a config of Biome or oxlint needs before their fixes leave guards whole.
import { isRecord } from "../../../options/shape";
import type { TypeScript } from "../../../syntax/typescript";
import { HARMFUL_RULES } from "../../eslint/harmful-rules";
import { readConfig, resolveConfig } from "./configs";
import { at, itemsOf, literalOf, NOTHING, type Value } from "./value";

export interface Setting {
  rule: string;
  /** Where it goes. With `isAppended`, the path is that of a list. */
  path: (string | number)[];
  value: unknown;
  isAppended?: true;
}

/** What a config extends, at any depth, and then the config. The last to speak wins. */
export function layersOf(
  ts: TypeScript,
  path: string,
  rootPath: string | undefined,
  visited = new Set<string>(),
): Value[] {
  if (visited.has(path)) return [];
  visited.add(path);
  const config = readConfig(ts, path);
  const bases = itemsOf(at(config, "extends")).flatMap((base) => {
    const name = literalOf(base);
    if (typeof name !== "string") return [base];
    const found = name === "//" ? rootPath : resolveConfig(ts, name, path);
    return found === undefined ? [] : layersOf(ts, found, undefined, visited);
  });
  return [...bases, config];
}

function lastLiteral(layers: Value[], ...path: string[]): unknown {
  return layers.map((layer) => literalOf(at(layer, ...path))).findLast((it) => it !== undefined);
}

/** Whether a rule's level in ESLint's notation turns it on; nothing if it is not given, or cannot be read. */
export function isLevelOn(value: Value): boolean | undefined {
  const level = literalOf(itemsOf(value)[0] ?? value);
  return level === undefined ? undefined : level !== "off" && level !== "allow" && level !== 0;
}

const BIOME_RULES = [
  // Deletes a tagged block's braces and its tag, and the braces of a block that is there to end a guard's scope.
  { group: "complexity", name: "noUselessLoneBlockStatements", isRecommended: true },
  // These two delete a guard's label.
  { group: "complexity", name: "noUselessLabel", isRecommended: true },
  { group: "correctness", name: "noUnusedLabels", isRecommended: true },
  // Deletes the braces of an `else`, with a tag that comes first in them.
  { group: "style", name: "noUselessElse", isRecommended: false },
];

/** Whether `layers` have the rule's fix on. The most specific setting wins; nothing if none speaks of it. */
function isOnInBiome(
  layers: Value[],
  { group, name, isRecommended }: (typeof BIOME_RULES)[number],
): boolean | undefined {
  const given = (...path: string[]): unknown => lastLiteral(layers, "linter", ...path);
  if (given("enabled") === false || given("rules", group, name, "fix") === "none") return false;
  const level = given("rules", group, name) ?? given("rules", group, name, "level") ?? given("rules", group);
  if (level !== undefined) return level !== "off";
  for (const scope of [["rules", group], ["rules"]]) {
    const [preset, recommended] = [given(...scope, "preset"), given(...scope, "recommended")];
    if (preset === "all" || given(...scope, "all") === true) return true;
    if (preset !== undefined || recommended !== undefined)
      return isRecommended && preset !== "none" && recommended !== false;
  }
  return undefined;
}

export function biomeSettings(layers: Value[], isVersion1: boolean): Setting[] {
  const overrides = layers.flatMap((layer) => itemsOf(at(layer, "overrides")));
  const filesKey = isVersion1 ? "include" : "includes";
  return BIOME_RULES.flatMap((rule): Setting[] => {
    const { group, name } = rule;
    const isForAll = (override: Value): boolean =>
      itemsOf(at(override, filesKey)).every((it) => literalOf(it) === "**");
    const last = overrides.findLast(
      (it) => isOnInBiome([it], rule) === true || (isOnInBiome([it], rule) === false && isForAll(it)),
    );
    const isRecommended = rule.isRecommended || isVersion1;
    if (!(isOnInBiome(last ? [last] : layers, { ...rule, isRecommended }) ?? isRecommended)) return [];
    const path = ["linter", "rules", group, name];
    // A level for a whole group leaves no room for one rule, and an override outranks the rest of the file.
    if (last ?? lastLiteral(layers, "linter", "rules", group) !== undefined)
      return [
        {
          rule: name,
          path: ["overrides"],
          value: { [filesKey]: ["**"], linter: { rules: { [group]: { [name]: "off" } } } },
          isAppended: true,
        },
      ];
    return [
      {
        rule: name,
        path: at(layers.at(-1) ?? NOTHING, ...path).kind === "object" ? [...path, "level"] : path,
        value: "off",
      },
    ];
  });
}

/** oxlint has ESLint's rules, and turns on those of the category `correctness` by default. */
export function oxlintSettings(layers: Value[]): Setting[] {
  const own = layers.at(-1) ?? NOTHING;
  return HARMFUL_RULES.flatMap(({ name, isRecommended }): Setting[] => {
    const keys = [name, `eslint/${name}`];
    const levelIn = (layer: Value): boolean | undefined =>
      keys.map((key) => isLevelOn(at(layer, "rules", key))).findLast((it) => it !== undefined);
    const turnOff = (layer: Value, ...path: (string | number)[]): Setting => {
      const key = keys.findLast((it) => isLevelOn(at(layer, "rules", it)) !== undefined) ?? name;
      return {
        rule: name,
        path: [...path, "rules", key, ...(at(layer, "rules", key).kind === "list" ? [0] : [])],
        value: "off",
      };
    };
    const category = layers.map((layer) =>
      isLevelOn(at(layer, "categories", isRecommended ? "correctness" : "pedantic")),
    );
    const isOn = [isRecommended, ...category, ...layers.map(levelIn)].findLast((it) => it !== undefined);
    const overrides = itemsOf(at(own, "overrides")).flatMap((override, index) =>
      levelIn(override) ? [turnOff(override, "overrides", index)] : [],
    );
    return [...(isOn ? [turnOff(own)] : []), ...overrides];
  });
}

/** The JSON that has `value` at `path`. */
export function nested(path: Setting["path"], value: unknown): unknown {
  return path.reduceRight((inner, key) => (typeof key === "number" ? [inner] : { [key]: inner }), value);
}

function merged(one: unknown, other: unknown): unknown {
  if (Array.isArray(one) && Array.isArray(other)) return [one, other].flat();
  if (!isRecord(one) || !isRecord(other)) return other;
  return { ...one, ...Object.fromEntries(Object.entries(other).map(([key, value]) => [key, merged(one[key], value)])) };
}

/** The settings as one piece of JSON, so that no key is written twice. */
export function asOneConfig(settings: Setting[]): unknown {
  return settings.map(({ path, value, isAppended }) => nested(path, isAppended ? [value] : value)).reduce(merged, {});
}
