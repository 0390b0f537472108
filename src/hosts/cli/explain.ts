import type {
  ConsumeKeys,
  LifetimeSpecifier,
  Marking,
  Specifier,
  StopSpecifier,
  StreamSpecifier,
} from "../../options/specifier";
import { PRESET_NAMES, PRESETS, STRICT } from "../../presets/list";
import type { Preset } from "../../presets/preset";
import { because, oneOf } from "../../reports/words";
import { RULE_NAMES, RULES } from "../../rules/list";
import { closestTo } from "../../syntax/spelling";
import { readSpelling, TAGS, type TagName } from "../../syntax/tag-names";
import { UserError } from "../failures/user-error";
import { sectionOn, sectionOnTag } from "./manual";
import { wrap } from "./report/columns";
import { styleOfOutput } from "./report/style";

const LEVELS = {
  certain: "An error when the preset is named, and else a warning",
  likely: "A warning",
  whenNamed: "Only when the preset is named",
} as const;

function indented(text: string, first: string): string[] {
  return wrap(text, styleOfOutput().width - first.length).map(
    (line, index) => (index === 0 ? first : " ".repeat(first.length)) + line,
  );
}

function listAll(): string[] {
  const width = Math.max(...RULE_NAMES.map(({ length }) => length));
  return [
    ...RULES.flatMap(({ name, code, severity, summary }) =>
      indented(summary, `${name.padEnd(width)} ${code} ${severity.padEnd("warning".length)} `),
    ),
    "",
    ...indented(`${PRESET_NAMES.join(", ")}.`, "Presets: "),
    "",
    ...indented(
      `${Object.keys(TAGS)
        .map((it) => `@${it}`)
        .join(", ")}.`,
      "Tags: ",
    ),
    "",
    "Name a rule, a code, a preset or a tag to read more.",
  ];
}

function namesOf({ name }: Specifier): string {
  return [name ?? "every function"].flat().join(", ");
}

function quoted(names: readonly string[]): string {
  return oneOf(names.map((it) => `'${it}'`));
}

function describeMarking({ mustUse = [], mustConsume = [], mayDiscard = [] }: Marking): string[] {
  const finishersOf = ({ by = [], byFunction = [] }: ConsumeKeys): string => quoted([...by, ...byFunction]) || "a call";
  return [
    ...mustConsume.map((it) => because(`${namesOf(it)} must be finished by ${finishersOf(it)}`, it.reason)),
    ...mustUse.map((it) => because(`${namesOf(it)} must be used`, it.reason)),
    ...mayDiscard.map((it) => `${namesOf(it)} may be dropped.`),
  ].flatMap((it) => indented(it, "- "));
}

const STREAM_WORDS: Record<StreamSpecifier["is"], string> = {
  endless: "never ends",
  listens: "never ends on a global",
  subject: "never ends by itself",
  combines: "never ends if one of its streams never does",
  repeats: "never ends if it is given a period",
  flattens: "goes over to the stream that its callback gives",
  passes: "ends nothing",
  until: "ends a stream when its argument fires",
};

function roleOfHook({
  setUp,
  returnsTearDown,
  tearDown,
  tearDownParameter,
  tearDownMethods,
}: LifetimeSpecifier): string {
  if (tearDownMethods) return `makes an owner whose tear-down is ${quoted(tearDownMethods)}`;
  if (returnsTearDown) return "takes a set-up that returns its tear-down";
  if (tearDownParameter !== undefined) return "takes a set-up that registers its tear-down through a parameter";
  if (setUp !== undefined) return "takes a set-up";
  return tearDown === undefined ? "shows that its caller is a component" : "takes a tear-down";
}

function roleOfStart({ removedBy, by = [], byFunction = [], handsOn = [], once, subscribes }: StopSpecifier): string {
  if (removedBy) return `adds a listener that ${once ? "fires once" : `must be removed by ${quoted(removedBy)}`}`;
  const stoppers = quoted([...by, ...byFunction, ...handsOn]) || "a call of its result";
  return `must be stopped through ${stoppers}${subscribes ? ", if its stream never ends" : ""}`;
}

function describeLifetimes({ lifetimes = [], mustStop = [], streams = [] }: Preset): string[] {
  // A framework's packages often have the same hooks.
  const lines = new Set([
    ...lifetimes.map((it) => `${namesOf(it)} ${roleOfHook(it)}.`),
    ...mustStop.map((it) => `${namesOf(it)} ${roleOfStart(it)}.`),
    ...streams.map((it) => `${namesOf(it)} ${STREAM_WORDS[it.is]}.`),
  ]);
  return lines.size === 0 ? [] : ["", "Lifetimes, for warnings:", ...[...lines].flatMap((it) => indented(it, "- "))];
}

const STRICT_ADDS = [
  "A deadline of under 30 seconds in a race, and one in a promise's executor.",
  "A timeout of more than a second whose handle is kept, and one that always arms itself again.",
  "A class's listener or subscription on something that it was given.",
  "What an application's root component starts, and what is started behind a flag that lets it run once.",
];

function describeStrict(): string[] {
  return [
    "",
    "More warnings of outlives-owner, true but often harmless:",
    ...STRICT_ADDS.flatMap((it) => indented(it, "- ")),
  ];
}

function describePreset(name: string, preset: Preset): string[] {
  // `Object.keys` forgets the type of the keys.
  const levels = (Object.keys(LEVELS) as (keyof typeof LEVELS)[]).flatMap((level) => {
    const marking = preset[level];
    return marking
      ? [
          "",
          `${name === "javascript" && level === "certain" ? "An error" : LEVELS[level]}:`,
          ...describeMarking(marking),
        ]
      : [];
  });
  const when =
    preset.packages.length > 0
      ? `It turns itself on where the program uses ${oneOf(preset.packages)}.`
      : 'It is on when "presets" names it.';
  return [
    `## The ${name} preset`,
    "",
    ...indented(when, ""),
    ...levels,
    ...(name === STRICT ? describeStrict() : describeLifetimes(preset)),
  ];
}

function describeTag(name: TagName): string[] {
  return [`## @${name}`, "", ...indented(TAGS[name], ""), "", sectionOnTag(name)];
}

function linesOn(given: string): string[] {
  const rule = RULES.find(({ name, code }) => name === given || String(code) === given.replace(/^TS/i, ""));
  const preset = Object.hasOwn(PRESETS, given) ? PRESETS[given] : undefined;
  if (rule) return [sectionOn(rule)];
  if (preset) return describePreset(given, preset);
  const tag = readSpelling(given.replace(/^@/, ""));
  if (tag && !tag.misspelt) return describeTag(tag.name);
  const closest = closestTo(given, [...RULE_NAMES, ...PRESET_NAMES]) ?? tag?.name;
  throw new UserError(
    `There is no rule, preset or tag '${given}'. ${closest ? `Did you mean ${closest}? ` : ""}A bare explain lists them.`,
  );
}

export function explain(given: string | undefined): void {
  process.stdout.write(`${(given === undefined ? listAll() : linesOn(given)).join("\n")}\n`);
}
