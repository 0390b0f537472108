// The report for people: a headline, one frame with each place labelled, then the reason, the remedy and the fix.
import { printable, type Finding } from "../../../reports/finding";
import { because, counted } from "../../../reports/words";
import { append, memoize } from "../../../syntax/memo";
import { lineAt, lineStartsOf, type Location } from "../../../syntax/typescript";
import { certainFixOf, isSafeIn } from "../fixing";
import { createLocator, type Located } from "../positions";
import type { Survey } from "../survey";
import { widthOf, wrap } from "./columns";
import { drawDiff, drawFrame, type Framed, type Label } from "./frame";
import { styleOfOutput, type Style } from "./style";

/** The message without the author's reason, which gets a line of its own. */
function statementOf({ message }: Finding, reason: string | undefined): string {
  return reason ? message.replace(because("", reason), ".") : message;
}

/** The whole statement, unless it is too long for its line and the frame can say the rest. */
function headlineOf({ framing }: Finding, statement: string, room: number): string {
  return printable(widthOf(statement) <= room ? statement : (framing.headline ?? statement));
}

function drawNote({ style, digits }: Framed, name: string, text: string): string[] {
  const indent = " ".repeat(digits + 2);
  const opening = `= ${name}: `;
  return wrap(text, style.width - indent.length - opening.length).map(
    (line, index) => indent + (index === 0 ? style.paint("strong", opening) : " ".repeat(opening.length)) + line,
  );
}

function drawFinding(
  survey: Survey,
  finding: Finding,
  style: Style,
  locate: (place: Location) => Located,
  startsOf: (name: string) => number[] | undefined,
): string[] {
  const { fileName, severity, rule, related, framing, fixes, remedy, inferredFrom } = finding;
  const placeText = (place: Location): string => {
    const { file, line, column } = locate(place);
    return `${printable(file)}:${line}:${column}`;
  };
  const reason = related.find(({ isMark }) => isMark)?.reason;
  const statement = statementOf(finding, reason);
  const headline = headlineOf(
    finding,
    statement,
    style.width - widthOf(`${placeText(finding)}: ${severity}:  [${rule}]`),
  );
  const inFrame = related.filter((it) => it.fileName === fileName && !it.isMark);
  const labels: Label[] = [
    { ...finding, message: framing.label ?? "", role: severity, mark: "^" },
    ...[...inFrame, ...(framing.places ?? [])].map((it): Label => ({ ...it, role: "note", mark: "-" })),
  ];
  const certain = certainFixOf(survey, finding);
  const fix = certain ?? fixes.find((it) => it.id !== "ignore" && it.id !== "void" && isSafeIn(survey, fileName, it));
  const starts = startsOf(fileName) ?? [0];
  const lastLine = lineAt(starts, Math.max(...[...labels, ...(fix?.edits ?? [])].map(({ start }) => start)));
  const framed = { text: survey.texts.get(fileName) ?? "", starts, style, digits: String(lastLine + 3).length };
  const notes = [
    ["why", statement === finding.message ? undefined : because("", reason).slice(": ".length)],
    ...related
      .filter((it) => !inFrame.includes(it))
      .map((it) => ["note", it.isOfPreset ? it.message : `${it.message.replace(/\.$/, "")}, at ${placeText(it)}.`]),
    [
      "note",
      inferredFrom && !related.some((it) => it.message.includes(inferredFrom))
        ? `This is inferred from ${inferredFrom}.`
        : undefined,
    ],
    ["help", remedy],
    ["fix", fix && `${fix.title}${certain ? ", as --fix does" : ""}:`],
  ];
  return [
    `${placeText(finding)}: ${style.paint(severity, severity)}: ${style.paint("strong", headline)} [${rule}]`,
    ...drawFrame(framed, labels),
    ...notes.flatMap(([name = "", text]) => (text ? drawNote(framed, name, text) : [])),
    ...drawDiff(framed, fix?.edits ?? []),
    "",
  ];
}

function countByRule(survey: Survey): string[] {
  const byRule = new Map<string, Finding[]>();
  for (const finding of survey.findings) append(byRule, finding.rule, finding);
  const nameWidth = Math.max(0, ...[...byRule.keys()].map(({ length }) => length));
  const rows = [...byRule]
    .sort(([, one], [, other]) => other.length - one.length)
    .map(([rule, findings]) => {
      const mended = findings.filter((it) => certainFixOf(survey, it)).length;
      const count = String(findings.length).padStart(String(survey.findings.length).length + 2);
      return `${count} ${mended > 0 ? `${rule.padEnd(nameWidth)}  (--fix mends ${mended})` : rule}`;
    });
  return rows.length > 0 ? [...rows, ""] : [];
}

function hintOnInferred({ findings }: Survey): string {
  const count = findings.filter(({ inferredFrom }) => inferredFrom).length;
  if (count === 0) return "";
  return `${counted(count, "finding")} ${count === 1 ? "is" : "are"} inferred; "inferred": "off" turns ${count === 1 ? "it" : "them"} off.`;
}

export function toText(survey: Survey, style = styleOfOutput()): string {
  const { findings, texts, presets, checked } = survey;
  const locate = createLocator(texts);
  const startsOf = memoize((fileName: string) => lineStartsOf(texts.get(fileName) ?? ""));
  const errors = findings.filter(({ severity }) => severity === "error").length;
  return [
    ...findings.flatMap((finding) => drawFinding(survey, finding, style, locate, startsOf)),
    ...countByRule(survey),
    ...wrap(hintOnInferred(survey), style.width),
    ...wrap(`Presets: ${[...presets].join(", ") || "none"}.`, style.width),
    `${counted(errors, "error")} and ${counted(findings.length - errors, "warning")} in ${counted(checked.size, "file")}.`,
    "",
  ].join("\n");
}
