import { relative, sep } from "node:path";
import { PLUGIN_NAME } from "../../options/options";
import { describe, printable } from "../../reports/finding";
import { RULE_NAMES, RULES } from "../../rules/list";
import type { Location } from "../../syntax/typescript";
import { packageVersion } from "../installed/version";
import { locateRepository } from "./locate";
import { sectionOn } from "./manual";
import { createLocator } from "./positions";
import type { Survey } from "./survey";

/** In a SARIF message, `[text](target)` is a link. */
function asMessage(text: string): { text: string } {
  return { text: text.replace(/\[([^\]]*)\]\(/g, "\\[$1\\](") };
}

export function toSarif({ findings, texts }: Survey): string {
  const locate = createLocator(texts);
  // Code scanning reads a path from the root of the repository, wherever the tool ran.
  const root = locateRepository();
  const physicalLocation = (place: Location): object => {
    const { line, column, endLine, endColumn } = locate(place);
    const uri = relative(root, place.fileName).split(sep).map(encodeURIComponent).join("/");
    return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
  };
  const rules = RULES.map((rule) => ({
    id: rule.name,
    shortDescription: { text: rule.summary },
    help: { text: sectionOn(rule), markdown: sectionOn(rule) },
  }));
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: RULE_NAMES.indexOf(finding.rule),
    level: finding.severity,
    message: asMessage(describe(finding)),
    locations: [{ physicalLocation: physicalLocation(finding) }],
    relatedLocations: finding.related.map((note, id) => ({
      id,
      physicalLocation: physicalLocation(note),
      message: asMessage(printable(note.message)),
    })),
  }));
  const run = {
    tool: { driver: { name: PLUGIN_NAME, version: packageVersion(), rules } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}
