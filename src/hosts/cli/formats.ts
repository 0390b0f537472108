import { describe, printable } from "../../reports/finding";
import { createLocator, createRepositoryLocator } from "./positions";
import { toText } from "./report/text";
import { toSarif } from "./sarif";
import type { Survey } from "./survey";

function toJson({ findings, texts }: Survey): string {
  const locate = createLocator(texts);
  const items = findings.map((finding) => ({
    rule: finding.rule,
    code: finding.code,
    severity: finding.severity,
    ...locate(finding),
    message: describe(finding),
    related: finding.related.map((note) => ({ ...locate(note), message: printable(note.message) })),
  }));
  return `${JSON.stringify(items, undefined, 2)}\n`;
}

function toGithub({ findings, texts }: Survey): string {
  const locate = createRepositoryLocator(texts);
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
