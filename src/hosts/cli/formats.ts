import { describe, printable } from "../../reports/finding";
import { createLocator } from "./positions";
import { toSarif } from "./sarif";
import type { Survey } from "./survey";

const MAX_FRAME_WIDTH = 160;
const COLOURS = { error: 31, warning: 33, note: 36, gutter: 2 };

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function paint(role: keyof typeof COLOURS, text: string): string {
  const hasColour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return hasColour ? `\u001b[${COLOURS[role]}m${text}\u001b[0m` : text;
}

function toText({ findings, texts, checked, presets }: Survey): string {
  const locate = createLocator(texts);
  const blocks = findings.map((finding) => {
    const { file, line, column, endLine, endColumn, lineText } = locate(finding);
    const from = column > MAX_FRAME_WIDTH / 2 && lineText.length > MAX_FRAME_WIDTH ? column - MAX_FRAME_WIDTH / 2 : 0;
    const shown = (end: number): string =>
      printable(lineText.slice(from, Math.min(end, from + MAX_FRAME_WIDTH)).replaceAll("\t", "  "));
    const indent = shown(column - 1).length;
    const width = Math.max(shown(endLine === line ? endColumn - 1 : Infinity).length - indent, 1);
    const notes = finding.related.map((note) => {
      const at = locate(note);
      return `  ${paint("note", "note")} ${printable(at.file)}:${at.line}:${at.column}: ${printable(note.message)}`;
    });
    return [
      `${printable(file)}:${line}:${column}: ${paint(finding.severity, finding.severity)}: ${describe(finding)}`,
      `  ${paint("gutter", `${line} |`)} ${shown(Infinity)}`,
      `  ${paint("gutter", `${" ".repeat(String(line).length)} |`)} ${" ".repeat(indent)}${paint(finding.severity, "^".repeat(width))}`,
      ...notes,
      "\n",
    ].join("\n");
  });
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const on = `Presets: ${[...presets].join(", ") || "none"}.\n`;
  return `${blocks.join("")}${on}${counted(errors, "error")} and ${counted(findings.length - errors, "warning")} in ${counted(checked.size, "file")}.\n`;
}

function toJson({ findings, texts }: Survey): string {
  const locate = createLocator(texts);
  const at = (...place: Parameters<typeof locate>): object => ({ ...locate(...place), lineText: undefined });
  const items = findings.map((finding) => ({
    rule: finding.rule,
    code: finding.code,
    severity: finding.severity,
    ...at(finding),
    message: describe(finding),
    related: finding.related.map((note) => ({ ...at(note), message: printable(note.message) })),
  }));
  return `${JSON.stringify(items, undefined, 2)}\n`;
}

function toGithub({ findings, texts }: Survey): string {
  const locate = createLocator(texts);
  const escape = (text: string, special: RegExp): string => printable(text.replace(special, encodeURIComponent));
  const lines = findings.map((finding) => {
    const { file, line, column, endLine, endColumn } = locate(finding);
    const properties = { file, line, col: column, endLine, endColumn, title: finding.rule };
    const list = Object.entries(properties).map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
    return `::${finding.severity} ${list.join(",")}::${escape(describe(finding), /[%\r\n]/g)}\n`;
  });
  return lines.join("");
}

export const FORMATS = { text: toText, json: toJson, sarif: toSarif, github: toGithub };
