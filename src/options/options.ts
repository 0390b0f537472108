import { isRecord, type Problem, type Shape } from "./shape";
import {
  EVENT_EFFECTS,
  EVENT_PLACES,
  EXCEPTIONS,
  OWED,
  STREAM_ROLES,
  type Condition,
  type ConsumeKeys,
  type EventSpecifier,
  type LifetimeMarking,
  type LifetimeSpecifier,
  type Marking,
  type Specifier,
  type StopSpecifier,
  type UseSpecifier,
} from "./specifier";

export const PLUGIN_NAME = "loose-ends";
/** In the list of presets: those of the packages that the program uses. */
export const AUTO = "auto";
const CHECK_MODES = ["marked", "project", "everything"] as const;
const GUARD_ERRORS = ["keep-both", "replace"] as const;

const SEVERITIES = ["error", "warning", "off"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What the options need to know of a rule. */
export interface RuleFacts {
  name: string;
  severity: Severity;
  /** No option changes its severity and no comment silences it. */
  fixed?: true;
  summary: string;
}

export const MARK_LISTS = ["mustUse", "mayDiscard", "mustConsume", "lifetimes", "mustStop", "streams"] as const;
export const MARKS_VERSION = 1;

interface Override<Files> extends Partial<Pick<Options, "rules" | "inferred">> {
  files: Files;
}

/** What a package says of itself. It acts as a preset of that name. */
export interface ShippedMarks extends Marking {
  name: string;
}

/** The options as a user writes them, with globs. */
export interface Written extends Partial<Omit<Options, "overrides" | "exclude">> {
  overrides?: Override<string[]>[];
  exclude?: string[];
}

export interface Options extends Required<Marking>, Required<LifetimeMarking> {
  check: (typeof CHECK_MODES)[number];
  presets: readonly string[];
  inferred: Severity;
  rules: Partial<Record<string, Severity>>;
  guardErrors: (typeof GUARD_ERRORS)[number];
  /** Whether the entry has `transform`, so that the build compiles guards. It is no option of its own. */
  isTransforming: boolean;
  /** Here and in `exclude`, a host has made the globs into the source of a regular expression for full paths. */
  overrides: readonly Override<string>[];
  exclude: string | undefined;
  /** Whether these are the options of a file that `exclude` matches. */
  isExcluded: boolean;
  /** The marks of the program's packages, which a host has read. */
  shipped: readonly ShippedMarks[];
}

const DEFAULTS: Options = {
  check: "marked",
  presets: ["javascript", AUTO],
  inferred: "warning",
  mustUse: [],
  mayDiscard: [],
  mustConsume: [],
  lifetimes: [],
  mustStop: [],
  streams: [],
  rules: {},
  guardErrors: "keep-both",
  isTransforming: false,
  overrides: [],
  exclude: undefined,
  isExcluded: false,
  shipped: [],
};

const text: Shape = { type: "string", minLength: 1 };

const names: Shape = { type: "array", items: text };
const flag: Shape = { type: "boolean" };
const index: Shape = { type: "integer", minimum: 0 };

type Keys<Entry> = Record<keyof Entry, Shape>;

const USE_KEYS: Record<Exclude<keyof UseSpecifier, keyof Specifier>, Shape> = {
  unless: { enum: EXCEPTIONS },
  ...{ unlessFrom: names, unlessInside: names, yieldedIn: names, property: text, besides: names },
  ...{ unlessOn: names, unlessSetUp: names, handledBy: names, handledThrough: names },
  ...{ validates: flag, replaces: flag, lazy: flag, inPlace: flag, mayBeRunning: flag },
};

const CONDITION = object(
  { argument: index, property: text, equals: { anyOf: [text, flag] }, startsWith: names } satisfies Keys<Condition>,
  ["argument"],
);

const EVENT_KEYS: Keys<EventSpecifier> = {
  ...{ calls: names, on: { enum: EVENT_PLACES }, under: names },
  ...{ when: CONDITION, unless: CONDITION, effect: { enum: EVENT_EFFECTS }, likely: flag },
};

const CONSUME_KEYS: Keys<ConsumeKeys> = {
  events: { type: "array", items: object(EVENT_KEYS, ["calls", "effect"]) },
  ...{ by: names, byFunction: names, byOnFailure: names, byReceiver: names, byParent: names, until: text },
  ...{ handsOn: names, lentAs: names, opens: names, afterwards: names, waits: names },
  ...{ element: index, parameter: index, byParameter: index, unlessArgument: index },
  ...{ when: CONDITION, unless: CONDITION, owed: { enum: OWED } },
  ...{ onReceiver: flag, onlyAfter: names, mayLiveOn: flag, onlyWorkThrows: flag, onlyIfFinishable: flag },
};

const LIFETIME_KEYS: Keys<Omit<LifetimeSpecifier, keyof Specifier>> = {
  ...{ setUp: index, returnsTearDown: flag, tearDownParameter: index, tearDown: index, tearDownMethods: names },
};

const STOP_KEYS: Keys<Omit<StopSpecifier, keyof Specifier>> = {
  ...{ by: names, byFunction: names, handsOn: names, onlyAfter: names, events: CONSUME_KEYS.events, kind: text },
  ...{ removedBy: names, clearedBy: names, handler: index, once: flag, delay: index, subscribes: flag },
};

function object(properties: Record<string, Shape>, required: string[] = []): Shape {
  return { type: "object", properties, required, additionalProperties: false };
}

const NAMING: Record<string, Shape> = { name: { anyOf: [text, names] }, reason: text };

function ownMarks(description: string, extra: Record<string, Shape> = {}, required: string[] = []): Shape {
  return { description, type: "array", items: object({ ...NAMING, ...extra }, required) };
}

/** The file of marks that a package ships. */
export const MARKS_SHAPE: Shape = object(
  {
    $schema: text,
    version: { description: "The version of this format.", enum: [MARKS_VERSION] },
    mustUse: ownMarks("The package's declarations to treat as if tagged @mustUse.", USE_KEYS),
    mayDiscard: ownMarks("The package's declarations to treat as if tagged @mayDiscard."),
    mustConsume: ownMarks("The package's declarations to treat as if tagged @mustConsume.", CONSUME_KEYS, ["name"]),
  },
  ["version"],
);

function specifiers(description: string, extra: Record<string, Shape> = {}, required: string[] = []): Shape {
  const common = { ...NAMING, ...extra };
  const anyOf = [
    object({ from: { enum: ["file"] }, path: text, ...common }, ["from", ...required]),
    object({ from: { enum: ["lib"] }, ...common }, ["from", ...required]),
    object({ from: { enum: ["package"] }, package: text, ...common }, ["from", "package", ...required]),
    // Only a name keeps such an entry from covering everything.
    ...(required.includes("name") ? [object({ from: { enum: ["any"] }, ...common }, ["from", ...required])] : []),
  ];
  return { description, type: "array", items: { anyOf } };
}

function severityOf({ name, summary, fixed }: RuleFacts): [string, Shape] {
  return [name, { description: summary, enum: fixed ? ["error"] : SEVERITIES }];
}

export function shapeOfEntry(rules: readonly RuleFacts[], presets: readonly string[]): Shape {
  const severities = {
    description: "The severity of each rule.",
    ...object(Object.fromEntries(rules.map(severityOf))),
  };
  return object({
    name: { description: "Loads the editor plugin.", ...text },
    transform: { description: "Loads the compiler plugin under ts-patch.", ...text },
    transformProgram: { description: "Makes findings part of the type check. Recommended.", type: "boolean" },
    check: { description: "Which results must be used.", enum: CHECK_MODES },
    presets: {
      description: "Ready-made marks. The list replaces the default.",
      type: "array",
      items: { enum: [...presets, AUTO] },
    },
    inferred: {
      description: "The most severe that a finding is when nothing demands it in so many words.",
      enum: SEVERITIES,
    },
    mustUse: specifiers("Declarations to treat as if tagged @mustUse.", USE_KEYS),
    mayDiscard: specifiers("Declarations to treat as if tagged @mayDiscard."),
    mustConsume: specifiers("Declarations to treat as if tagged @mustConsume.", CONSUME_KEYS, ["name"]),
    lifetimes: specifiers(
      "Hooks, decorators and base classes that give code a set-up and a tear-down.",
      LIFETIME_KEYS,
      ["name"],
    ),
    mustStop: specifiers("Calls that start something which its owner must stop.", STOP_KEYS, ["name"]),
    streams: specifiers("What tells whether a stream ever ends.", { is: { enum: STREAM_ROLES } }, ["name", "is"]),
    rules: severities,
    extends: { description: "JSON files of options to start from, by path or package.", anyOf: [text, names] },
    overrides: {
      description: "Other severities for the files that the globs match.",
      type: "array",
      items: object({ files: names, rules: severities, inferred: { enum: SEVERITIES } }, ["files"]),
    },
    exclude: { description: "Globs of files that get no findings. Their guards are still compiled.", ...names },
    guardErrors: { description: "What goes out when a guard throws during a failure.", enum: GUARD_ERRORS },
  });
}

export interface ParsedOptions {
  options: Options;
  problems: Problem[];
}

/** An option with a problem is left out, so that the rest of the build still runs. */
export function soundPartOf(entry: unknown, problems: readonly Problem[]): Written {
  const sound = Object.entries(isRecord(entry) ? entry : {}).filter(
    ([key]) => Object.hasOwn(DEFAULTS, key) && !problems.some(({ path }) => path[0] === key),
  );
  return Object.fromEntries(sound);
}

export function optionsWith(given: Partial<Options>, entry: unknown): Options {
  return { ...DEFAULTS, ...given, isTransforming: isRecord(entry) && !!entry.transform };
}

export function isOurEntry(entry: unknown): entry is Record<string, unknown> {
  return isRecord(entry) && (entry.transform === PLUGIN_NAME || entry.name === PLUGIN_NAME);
}

/** This plugin's entry in the `plugins` of a tsconfig. */
export function findEntry(plugins: unknown): Record<string, unknown> | undefined {
  const entries = Array.isArray(plugins) ? plugins.filter(isOurEntry) : [];
  return entries.find((entry) => "transform" in entry) ?? entries[0];
}

export function severityIn(options: Options, rule: RuleFacts): Severity {
  return options.rules[rule.name] ?? rule.severity;
}

export function milderOf(...severities: Severity[]): Severity {
  return SEVERITIES.findLast((it) => severities.includes(it)) ?? "off";
}
