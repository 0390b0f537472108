// What `check` does with baselines: holds findings back, notes stale entries, and writes them anew.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Finding } from "../../reports/finding";
import { fingerprintOf } from "../../reports/fingerprint";
import { counted } from "../../reports/words";
import { badOption } from "../../rules/bad-option";
import { append } from "../../syntax/memo";
import { beyond, mayBeHeldBack } from "../config/baseline";
import { baselinePathFor, keyIn, printBaseline, readBaseline, UPDATE, type Counts } from "../config/baseline-file";
import { messageOf, UserError } from "../failures/user-error";
import { readText } from "../source/files";
import { replaceFile } from "../source/replace-file";
import { shortPath } from "./locate";
import { isAmong } from "./repository/paths";
import type { Survey } from "./survey";

/** A baseline, with the files that a run checked for it. */
interface Covered {
  path: string;
  stored: ReadonlyMap<string, Counts>;
  files: { key: string; text: string; findings: Finding[]; isSound: boolean }[];
  /** The keys of the files that no longer exist. */
  gone: string[];
}

function coveredBy(survey: Survey, only: string[] | undefined): Covered[] {
  const findingsIn = new Map<string, Finding[]>();
  for (const finding of survey.findings) append(findingsIn, finding.fileName, finding);
  const byPath = new Map<string, Covered["files"]>();
  for (const [fileName, { config }] of survey.checked) {
    const path = baselinePathFor(fileName, config.path);
    append(byPath, path, {
      key: keyIn(path, fileName),
      text: survey.texts.get(fileName) ?? "",
      findings: findingsIn.get(fileName) ?? [],
      isSound: !survey.withSyntaxErrors.has(fileName),
    });
  }
  return [...byPath].map(([path, files]) => {
    const { files: stored, fault } = readBaseline(path);
    if (fault) throw new UserError(`${fault.message} ${fault.remedy}`);
    const isGone = (name: string): boolean => !existsSync(name) && isAmong(only, name);
    return { path, stored, files, gone: [...stored.keys()].filter((key) => isGone(resolve(dirname(path), key))) };
  });
}

function totalOf(counts: Counts | undefined): number {
  return [...(counts?.values() ?? [])].flatMap((it) => [...it.values()]).reduce((sum, count) => sum + count, 0);
}

/** The survey less what its baselines hold back, and notes on that. */
export function applyBaselines(survey: Survey, only: string[] | undefined): { survey: Survey; notes: string[] } {
  const held = new Set<Finding>();
  const notes = coveredBy(survey, only).flatMap(({ path, stored, files, gone }) => {
    if (existsSync(path)) survey.inputs.add(path);
    let stale = gone.reduce((sum, key) => sum + totalOf(stored.get(key)), 0);
    for (const { key, text, findings, isSound } of files) {
      const kept = new Set(beyond(stored.get(key), text, findings));
      for (const finding of findings) if (!kept.has(finding)) held.add(finding);
      if (isSound) stale += totalOf(stored.get(key)) - (findings.length - kept.size);
    }
    return stale > 0
      ? `${shortPath(path)} has ${counted(stale, "stale finding")}, no longer in the code. Run ${UPDATE}.`
      : [];
  });
  if (held.size > 0) notes.unshift(`The baseline holds back ${counted(held.size, "finding")}.`);
  return { survey: { ...survey, findings: survey.findings.filter((finding) => !held.has(finding)) }, notes };
}

function countsOf(text: string, findings: Finding[]): Counts {
  const counts: Counts = new Map();
  for (const finding of findings.filter(mayBeHeldBack)) {
    const ofRule = counts.get(finding.rule) ?? new Map<string, number>();
    const fingerprint = fingerprintOf(text, finding);
    counts.set(finding.rule, ofRule.set(fingerprint, (ofRule.get(fingerprint) ?? 0) + 1));
  }
  return counts;
}

function write(path: string, text: string): void {
  if (existsSync(path)) {
    const old = readText(path);
    const next = old.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
    if (next !== old) replaceFile(path, readFileSync(path), Buffer.from(next));
    return;
  }
  try {
    writeFileSync(path, text, { flag: "wx" });
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Writes the survey's findings to its baselines, and gives notes on that. A file that was not checked keeps its entries. */
export function updateBaselines(survey: Survey, only: string[] | undefined): string[] {
  if (survey.findings.some(({ rule, severity }) => rule === badOption.name && severity === "error"))
    return ["No baseline was written: with a wrong option, the findings are not those that you asked for."];
  return coveredBy(survey, only).map(({ path, stored, files, gone }) => {
    const next = new Map(stored);
    for (const key of gone) next.delete(key);
    for (const { key, text, findings } of files.filter(({ isSound }) => isSound)) {
      const counts = countsOf(text, findings);
      if (counts.size > 0) next.set(key, counts);
      else next.delete(key);
    }
    write(path, printBaseline({ files: next }));
    const total = [...next.values()].reduce((sum, counts) => sum + totalOf(counts), 0);
    return `Wrote ${counted(total, "finding")} to ${shortPath(path)}.`;
  });
}
