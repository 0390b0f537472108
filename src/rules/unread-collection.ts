import type ts from "typescript";
import { mayHold } from "../prefilter/inventory";
import type { Report } from "../reports/finding";
import { isWrite, localCollectionAt, mayWriteCollection } from "../results/writes";
import { isTestFile } from "../specs/origins";
import { nodesOf } from "../syntax/nodes";
import { spanOf } from "../syntax/typescript";
import { defineRule, type RuleContext } from "./rule";

function check({ ts, file, programContext }: RuleContext): Report[] {
  const mayAllWrite = (mentions: ts.Node[]): boolean =>
    mayHold(programContext, "writeOnly") || mentions.every((it) => mayWriteCollection(ts, it));
  return nodesOf(ts, file).variables.flatMap((declaration) => {
    const local = localCollectionAt(programContext, declaration, mayAllWrite);
    if (!local?.mentions.every((mention) => isWrite(programContext, mention, local.kind))) return [];
    const { name } = local.variable;
    return {
      ...spanOf(name),
      message: `'${name.text}' is written to but never read, so what is put in it is lost.`,
      remedy: `Read or return it, remove it, or name it '_${name.text}' if that is meant.`,
    };
  });
}

export const unreadCollection = defineRule({
  name: "unread-collection",
  code: 91104,
  severity: "warning",
  summary: "A local collection is written and never read.",
  check: (context) => (isTestFile(context.programContext, context.file) ? [] : check(context)),
});
