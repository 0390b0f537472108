// Holds back the findings that a baseline has.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import type ts from "typescript";
import type { Analysis, Analyze } from "../../analyze";
import type { Finding } from "../../reports/finding";
import { fingerprintOf } from "../../reports/fingerprint";
import { badOption } from "../../rules/bad-option";
import { ruleNamed } from "../../rules/list";
import { toFinding } from "../../rules/rule";
import { unseenCode } from "../../rules/unseen-code";
import { baselinePathFor, keyIn, printBaseline, readBaseline, type Counts } from "./baseline-file";

type Source = Pick<ts.SourceFile, "fileName" | "text">;

export function mayBeHeldBack({ rule, mustBeMended }: Finding): boolean {
  return !mustBeMended && rule !== badOption.name && rule !== unseenCode.name && !ruleNamed(rule)?.fixed;
}

/** Without a tsconfig, the baseline lies in the folder where the tool runs. */
export function configPathOf({ configFilePath }: ts.CompilerOptions): string {
  return typeof configFilePath === "string" ? configFilePath : "tsconfig.json";
}

/** The findings of one file beyond those that `counts` has. Of the same code, the first are taken for the old ones. */
export function beyond(counts: Counts | undefined, text: string, findings: Finding[]): Finding[] {
  if (!counts) return findings;
  const left = structuredClone(counts);
  return findings.filter((finding) => {
    const ofRule = mayBeHeldBack(finding) ? left.get(finding.rule) : undefined;
    const fingerprint = fingerprintOf(text, finding);
    const count = ofRule?.get(fingerprint) ?? 0;
    if (count > 0) ofRule?.set(fingerprint, count - 1);
    return count === 0;
  });
}

/** What is left to report of a file's findings. A broken baseline is reported wherever it might have held one back. */
export function holdBack({ fileName, text }: Source, configPath: string, findings: Finding[]): Finding[] {
  if (!findings.some(mayBeHeldBack)) return findings;
  const path = baselinePathFor(fileName, configPath);
  const { files, fault } = readBaseline(path);
  if (fault) return [toFinding(badOption, "error", fileName, { start: 0, end: 0, ...fault }), ...findings];
  return beyond(files.get(keyIn(path, fileName)), text, findings);
}

export function withBaseline(file: Source, configPath: string, analysis: Analysis): Analysis {
  return { ...analysis, findings: holdBack(file, configPath, analysis.findings) };
}

export function analyzerWithBaseline(analyze: Analyze, configPath: string): Analyze {
  const held = (...given: Parameters<Analyze>): Analysis => withBaseline(given[0], configPath, analyze(...given));
  return Object.assign(held, { declared: (file: ts.SourceFile) => analyze.declared(file) });
}

/** Changes with what the baselines say, for the key of a cache. Empty if there are none. */
export function signatureOfBaselines(paths: string[]): string {
  const texts = paths
    .filter(existsSync)
    .map(readBaseline)
    .map((it) => it.fault?.message ?? printBaseline(it));
  return texts.length > 0 ? createHash("sha1").update(texts.join()).digest("base64") : "";
}
