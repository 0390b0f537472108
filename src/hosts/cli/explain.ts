import type { ConsumeKeys, Marking, Specifier } from "../../options/specifier";
import { PRESET_NAMES, PRESETS } from "../../presets/list";
import type { Preset } from "../../presets/preset";
import { because, oneOf } from "../../reports/words";
import { RULE_NAMES, RULES } from "../../rules/list";
import { closestTo } from "../../syntax/spelling";
import { UserError } from "../failures/user-error";
import { sectionOn } from "./manual";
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
    "Name a rule, a code or a preset to read more.",
  ];
}

function describeMarking({ mustUse = [], mustConsume = [], mayDiscard = [] }: Marking): string[] {
  const namesOf = ({ name }: Specifier): string => [name ?? "every function"].flat().join(", ");
  const finishersOf = ({ by = [], byFunction = [] }: ConsumeKeys): string =>
    oneOf([...by, ...byFunction].map((it) => `'${it}'`)) || "a call";
  return [
    ...mustConsume.map((it) => because(`${namesOf(it)} must be finished by ${finishersOf(it)}`, it.reason)),
    ...mustUse.map((it) => because(`${namesOf(it)} must be used`, it.reason)),
    ...mayDiscard.map((it) => `${namesOf(it)} may be dropped.`),
  ].flatMap((it) => indented(it, "- "));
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
  return [`## The ${name} preset`, "", ...indented(when, ""), ...levels];
}

function linesOn(given: string): string[] {
  const rule = RULES.find(({ name, code }) => name === given || String(code) === given.replace(/^TS/i, ""));
  const preset = Object.hasOwn(PRESETS, given) ? PRESETS[given] : undefined;
  if (rule) return [sectionOn(rule)];
  if (preset) return describePreset(given, preset);
  const closest = closestTo(given, [...RULE_NAMES, ...PRESET_NAMES]);
  throw new UserError(
    `There is no rule or preset '${given}'. ${closest ? `Did you mean ${closest}? ` : ""}A bare explain lists them.`,
  );
}

export function explain(given: string | undefined): void {
  process.stdout.write(`${(given === undefined ? listAll() : linesOn(given)).join("\n")}\n`);
}
