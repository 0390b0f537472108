// What can be known of a config without running it, and the questions that can be put to that.
import { isRecord } from "../../../options/shape";

export type Value =
  | { kind: "literal"; value: unknown }
  | { kind: "list"; items: Value[] }
  /** `rest` gives the keys that are not among `properties`. */
  | { kind: "object"; properties: Map<string, Value>; rest: Value }
  /** What a package exports at `path`, or with `args`, what calling that gives. */
  | { kind: "import"; module: string; path: string[]; args?: Value[] }
  | { kind: "either"; options: Value[] }
  | { kind: "unknown" };

export type Answer = "yes" | "no" | "maybe";

export const UNKNOWN: Value = { kind: "unknown" };
export const NOTHING: Value = { kind: "literal", value: undefined };

export const list = (items: Value[]): Value => ({ kind: "list", items });

export function either(options: Value[]): Value {
  const [first = NOTHING, ...others] = new Set(options);
  return others.length === 0 ? first : { kind: "either", options: [first, ...others] };
}

export function fromData(data: unknown): Value {
  if (Array.isArray(data)) return list(data.map(fromData));
  if (!isRecord(data)) return { kind: "literal", value: data };
  const properties = new Map(Object.entries(data).map(([key, value]) => [key, fromData(value)]));
  return { kind: "object", properties, rest: NOTHING };
}

export function isNothing(value: Value): boolean {
  return value.kind === "literal" && (value.value === undefined || value.value === null);
}

export function literalOf(value: Value): unknown {
  return value.kind === "literal" ? value.value : undefined;
}

/** The tools' own helpers give their argument back, or merge several. Any other function may add what it likes. */
function keyOfCall(name: string, args: Value[], key: string): Value {
  const [first = NOTHING] = args;
  if (/^(?:define\w*(?:Config|Project)$|with[A-Z])/.test(name) && args.length > 0) return at(first, key);
  const parts = args.map((arg) => at(arg, key)).filter((part) => !isNothing(part));
  if (!/^merge(?:Config)?$/.test(name)) parts.push(UNKNOWN);
  return parts.length > 1 ? list(parts) : either(parts);
}

export function at(value: Value, ...[key, ...deeper]: string[]): Value {
  if (key === undefined) return value;
  switch (value.kind) {
    case "object":
      return at(value.properties.get(key) ?? at(value.rest, key), ...deeper);
    case "import":
      return value.args
        ? at(keyOfCall(value.path.at(-1) ?? "", value.args, key), ...deeper)
        : { ...value, path: [...value.path, key, ...deeper] };
    case "either":
      return either(value.options.map((option) => at(option, key, ...deeper)));
    case "list": {
      // A list here is one of parts that were merged.
      const parts = value.items.map((item) => at(item, key)).filter((part) => !isNothing(part));
      return at(parts.length > 1 ? list(parts) : either(parts), ...deeper);
    }
    case "literal":
      return NOTHING;
    case "unknown":
      return UNKNOWN;
  }
}

/** The items of a list at any depth; anything else is its own one item. */
export function itemsOf(value: Value): Value[] {
  return value.kind === "list" ? value.items.flatMap(itemsOf) : isNothing(value) ? [] : [value];
}

export function someOf(answers: Answer[]): Answer {
  return answers.includes("yes") ? "yes" : answers.includes("maybe") ? "maybe" : "no";
}

/** The answer that all the alternatives agree on. */
export function agreed([first = "no", ...others]: Answer[]): Answer {
  return others.every((other) => other === first) ? first : "maybe";
}

/** Whether `value`, or anything in it, is the name of one of `modules` or a use of its export. */
export function holds(value: Value, ...modules: string[]): Answer {
  const inside = (parts: Value[]): Answer[] => parts.map((part) => holds(part, ...modules));
  switch (value.kind) {
    case "literal":
      return modules.some((module) => module === value.value) ? "yes" : "no";
    case "list":
      return someOf(inside(value.items));
    case "object":
      return someOf(inside([...value.properties.values(), value.rest]));
    case "import":
      // Our plugins must be called. A call of another package's is its own plugin; its data may be a list of any.
      if (modules.includes(value.module)) return value.args ? "yes" : "no";
      if (!value.args) return value.module.startsWith("loose-ends") ? "no" : "maybe";
      return inside(value.args).includes("yes") ? "maybe" : "no";
    case "either":
      return agreed(inside(value.options));
    case "unknown":
      return "maybe";
  }
}

/** Asks each of the builds of a config that may be a list of them. */
export function inEveryBuild(config: Value, ask: (build: Value) => Answer): Answer {
  const [argument] = config.kind === "import" && config.path.at(-1) === "defineConfig" ? (config.args ?? []) : [];
  if (argument) return inEveryBuild(argument, ask);
  const builds = config.kind === "list" ? config.items : config.kind === "either" ? config.options : undefined;
  return builds ? agreed(builds.map((build) => inEveryBuild(build, ask))) : ask(config);
}
