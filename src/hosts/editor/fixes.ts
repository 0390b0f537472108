import type ts from "typescript";
import { PLUGIN_NAME } from "../../options/options";
import type { Finding, Fix } from "../../reports/finding";
import type { Span, TextEdit } from "../../syntax/typescript";
import { mergeFixes } from "../source/edits";

const FIX_ALL: Record<Fix["id"], string> = {
  void: "Drop all such results on purpose with `void`",
  await: "Await all such promises",
  assign: "Assign all such results back",
  spelling: "Correct the spelling of all tags",
  guard: "Finish all such values in a guard",
  finally: "Finish all such values in a finally",
  undo: "Add every missing clean-up",
  remove: "Remove all ignore comments that silence nothing",
  ignore: "Ignore all such findings in this file",
};

function fixIdOf(finding: Finding, fix: Fix): string {
  return `${PLUGIN_NAME}/${finding.rule}/${fix.id}`;
}

export function isOurFixId(fixId: unknown): fixId is string {
  return typeof fixId === "string" && fixId.startsWith(`${PLUGIN_NAME}/`);
}

function toChanges(fileName: string, edits: TextEdit[]): ts.FileTextChanges[] {
  return [
    {
      fileName,
      textChanges: edits.map(({ start, end, text }) => ({ span: { start, length: end - start }, newText: text })),
    },
  ];
}

export function fixesAt(findings: Finding[], { start, end }: Span, codes: readonly number[]): ts.CodeFixAction[] {
  const touching = findings.filter((it) => it.start <= end && start <= it.end && codes.includes(it.code));
  const exact = touching.filter((it) => it.start === start && it.end === end);
  return (exact.length > 0 ? exact : touching).flatMap((finding) =>
    finding.fixes.map((fix) => ({
      fixName: `${PLUGIN_NAME}/${fix.id}`,
      description: fix.title,
      changes: toChanges(finding.fileName, mergeFixes([fix])),
      fixId: fixIdOf(finding, fix),
      fixAllDescription: FIX_ALL[fix.id],
    })),
  );
}

export function combinedFix(fileName: string, findings: Finding[], fixId: string): ts.CombinedCodeActions {
  return {
    changes: toChanges(
      fileName,
      mergeFixes(findings.flatMap((finding) => finding.fixes.filter((fix) => fixIdOf(finding, fix) === fixId))),
    ),
  };
}
