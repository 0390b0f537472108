import { PLUGIN_NAME } from "../../options/options";
import { describe, printable, type Finding } from "../../reports/finding";
import { fingerprintOf } from "../../reports/fingerprint";
import { RULE_NAMES, RULES } from "../../rules/list";
import type { Location } from "../../syntax/typescript";
import { packageVersion } from "../installed/version";
import { sectionOn } from "./manual";
import { createRepositoryLocator } from "./positions";
import type { Survey } from "./survey";

/** In a SARIF message, `[text](target)` is a link. */
function asMessage(text: string): { text: string } {
  return { text: text.replace(/\[([^\]]*)\]\(/g, "\\[$1\\](") };
}

export function toSarif({ findings, texts }: Survey): string {
  const locate = createRepositoryLocator(texts);
  const seen = new Map<string, number>();
  /** The first is the baseline's. The second tells apart the same code in one file. */
  const partialFingerprintsOf = (finding: Finding): object => {
    const fingerprint = fingerprintOf(texts.get(finding.fileName) ?? "", finding);
    const key = `${finding.fileName} ${finding.rule} ${fingerprint}`;
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return { "looseEnds/v1": fingerprint, "looseEndsOccurrence/v1": `${fingerprint}:${count}` };
  };
  const physicalLocation = (place: Location): object => {
    const { file, line, column, endLine, endColumn } = locate(place);
    const uri = file.split("/").map(encodeURIComponent).join("/");
    return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
  };
  const rules = RULES.map((rule) => ({
    id: rule.name,
    shortDescription: { text: rule.summary },
    fullDescription: {
      text: `${rule.summary} Run \`${PLUGIN_NAME} explain ${rule.name}\` for an example and the remedy.`,
    },
    help: { text: sectionOn(rule), markdown: sectionOn(rule) },
  }));
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: RULE_NAMES.indexOf(finding.rule),
    level: finding.severity,
    message: asMessage(describe(finding)),
    locations: [{ physicalLocation: physicalLocation(finding) }],
    partialFingerprints: partialFingerprintsOf(finding),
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
