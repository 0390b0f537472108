import type ts from "typescript";
import { flowAround } from "../flow/graph";
import { reachesOf } from "../flow/reads";
import { namesRule } from "../options/file-options";
import type { Report } from "../reports/finding";
import { isWrite, localCollectionAt, mayWriteCollection } from "../results/writes";
import { isTestFile } from "../specs/origins";
import { callOf, isAccess, memberNameOf, withWrappers } from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import { spanOf, type TypeScript } from "../syntax/typescript";
import { contains, within } from "../syntax/walk";
import { defineRule, type RuleContext } from "./rule";

/** Emptying a collection at the end is tidiness, and no slip. */
const TIDIES = ["clear", "delete", "pop", "shift", "splice"];
/** These give a live view, through which a later write can be read. */
const VIEWS = ["keys", "values", "entries", "valueOf"];

/** Whether `mention` only looks at the collection as it is now, and keeps no hold on it. */
function isPlainRead({ ts }: RuleContext, mention: ts.Node): boolean {
  const node = withWrappers(ts, mention);
  const { parent } = node;
  if (!isAccess(ts, parent))
    return (
      ts.isSpreadElement(parent) || ts.isForOfStatement(parent) || ts.isTemplateSpan(parent) || isCopied(ts, parent)
    );
  const [name, call] = [memberNameOf(ts, parent) ?? "", callOf(ts, parent)];
  if (!call) return name === "length" || name === "size" || ts.isElementAccessExpression(parent);
  const givesItself = ["sort", "reverse", "fill", "copyWithin", "set", "add"].includes(name);
  return (
    name !== "" &&
    !name.startsWith("Symbol.") &&
    !givesItself &&
    (!VIEWS.includes(name) || ts.isSpreadElement(call.parent) || isCopied(ts, call.parent))
  );
}

function isCopied(ts: TypeScript, call: ts.Node): boolean {
  return (
    (ts.isCallExpression(call) || ts.isNewExpression(call)) &&
    /^(?:JSON\.stringify|Array\.from|Object\.fromEntries|Set|Map|String)$/.test(call.expression.getText())
  );
}

/** `if (!seen.has(key)) seen.add(key)` is one idiom, also where it happens to come last. */
function keepsTrack({ ts }: RuleContext, write: ts.Node, reads: ts.Node[]): boolean {
  const condition = ts.findAncestor(write, ts.isIfStatement)?.expression;
  const isTest = (read: ts.Node): boolean =>
    isAccess(ts, read.parent) && ["has", "includes"].includes(memberNameOf(ts, read.parent) ?? "");
  return !!condition && within(reads, condition).some(isTest);
}

function report(context: RuleContext, declaration: ts.VariableDeclaration): Report[] {
  const { ts, programContext } = context;
  const local = localCollectionAt(
    programContext,
    declaration,
    (mentions) =>
      mentions.some((it) => mayWriteCollection(ts, it)) &&
      mentions.every((it) => mayWriteCollection(ts, it) || isPlainRead(context, it)),
  );
  if (!local || local.kind === "other") return [];
  const { variable, mentions, kind } = local;
  const flow = flowAround(programContext, declaration);
  const writes = new Set(mentions.filter((it) => isWrite(programContext, it, kind)));
  const reads = mentions.filter((it) => !writes.has(it));
  const staysHere = mentions.every(
    (it) =>
      flow.ownerOf(it) === flow.ownerOf(declaration) &&
      !ts.findAncestor(it, (node) => (contains(node, declaration) ? "quit" : ts.isClassLike(node))),
  );
  if (reads.length === 0 || !staysHere || !reads.every((it) => isPlainRead(context, it))) return [];
  const reaches = reachesOf(flow, variable, reads);
  // A loop over the collection reads it again at each turn.
  const loops = new Set(reads.map(({ parent }) => parent).filter((it) => ts.isForOfStatement(it)));
  const isInLoop = (write: ts.Node): boolean =>
    !!ts.findAncestor(write, (it) => ts.isForOfStatement(it) && loops.has(it));
  return [...writes].flatMap((mention): Report[] => {
    const access = withWrappers(ts, mention).parent;
    const write = callOf(ts, access) ?? access.parent;
    const isTidy = isAccess(ts, access) && TIDIES.includes(memberNameOf(ts, access) ?? "");
    if (isTidy || !isAccess(ts, access) || keepsTrack(context, write, reads) || isInLoop(write) || reaches(write))
      return [];
    return [
      {
        ...spanOf(write),
        message: `Nothing reads '${variable.name.text}' after this write, so it is lost.`,
        remedy: "Move it before the last read, or remove it.",
        inferredFrom: namesRule(programContext.options, context.file.fileName, unreadWrite.name)
          ? undefined
          : "how the collection is used",
      },
    ];
  });
}

function check(context: RuleContext): Report[] {
  return nodesOf(context.ts, context.file).variables.flatMap((it) => report(context, it));
}

export const unreadWrite = defineRule({
  name: "unread-write",
  code: 91108,
  severity: "warning",
  summary: "A local collection gets a write that no read can follow.",
  check: (context) => (isTestFile(context.programContext, context.file) ? [] : check(context)),
});
