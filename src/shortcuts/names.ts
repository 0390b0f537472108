// Where nothing has been type-checked, resolving `a.b()` costs most of a check. Its name mostly shows that it need not be.
import type ts from "typescript";
import type { Marks } from "../marks/marks";
import { isOwn } from "../marks/origins";
import {
  calleeOf,
  callOf,
  hasModifier,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  isReference,
  lastNameOf,
  nameOf,
  withAwait,
  withWrappers,
} from "../syntax/expressions";
import { holderOf } from "../syntax/holders";
import { append } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import type { TypeScript } from "../syntax/typescript";
import { indexAt, ownerOf } from "../syntax/walk";
import { oncePerProgram } from "../types/checking";

export const ownSourcesOf = oncePerProgram((marks: Marks) =>
  marks.program.getSourceFiles().filter((file) => isOwn(marks, file) && !file.fileName.endsWith(".json")),
);

const mentionsByName = oncePerProgram((marks: Marks) => {
  const { ts } = marks;
  const byName = new Map<string, ts.Identifier[][]>();
  for (const file of ownSourcesOf(marks)) {
    for (const [name, mentions] of nodesOf(ts, file).identifiers) append(byName, name, mentions);
    for (const statement of file.statements)
      if (ts.isImportDeclaration(statement) && statement.importClause?.name)
        append(byName, "default", [statement.importClause.name]);
  }
  return byName;
});

function namesGivenBy(ts: TypeScript, node: ts.Node): string[] {
  if (ts.isBinaryExpression(node))
    return isAssignmentOperator(ts, node.operatorToken.kind) ? [lastNameOf(ts, node.left) ?? ""] : [];
  if (ts.isExportAssignment(node)) return ["default"];
  if (ts.isExpression(node) || ts.isTypeNode(node)) return [];
  const name = nameOf(ts, node) ?? "";
  return hasModifier(ts, node, ts.SyntaxKind.DefaultKeyword) ? [name, "default"] : [name];
}

/** Whether the value of `node` may also be that of its parent, or be named by it. With `followsResults`, so may what a call of it gives. */
function carries(ts: TypeScript, node: ts.Node, followsResults: boolean): boolean {
  const { parent } = node;
  if (isInvocation(ts, parent))
    return followsResults && (withWrappers(ts, calleeOf(ts, parent)) === node || ts.isReturnStatement(parent.parent));
  if (isAccess(ts, parent) && parent.expression === node)
    return (
      followsResults &&
      !!callOf(ts, parent) &&
      (!isReference(ts, parent.expression) || ts.isReturnStatement(withAwait(ts, parent.parent).parent))
    );
  if (ts.isExpressionStatement(parent) || ts.isBlock(parent) || ts.isSourceFile(parent)) return false;
  return !ts.isClassLike(parent) || ts.isHeritageClause(node);
}

/** The names under which what `mention` stands for, or what a call of it gives, may be known next. */
function namesAround(ts: TypeScript, mention: ts.Node, followsResults: boolean, seen = new Set<ts.Node>()): string[] {
  const names: string[] = [];
  let isResult = false;
  for (let node = mention; carries(ts, node, followsResults); node = node.parent) {
    const { parent } = node;
    isResult ||= isInvocation(ts, parent) || seen.has(mention);
    if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
      const owner = ownerOf(ts, node);
      return [...names, ...namesGivenBy(ts, owner), ...namesGivenBy(ts, holderOf(ts, owner) ?? owner)];
    }
    const given = namesGivenBy(ts, parent);
    if (!isResult) names.push(...given);
    else if (ts.isObjectLiteralElement(parent)) break;
    // A result leaves its function only by being returned.
    else for (const name of given) names.push(...namesReturning(ts, name, ownerOf(ts, node), seen));
  }
  return names;
}

function namesReturning(ts: TypeScript, variable: string, owner: ts.Node, seen: Set<ts.Node>): string[] {
  const spelt = nodesOf(ts, owner.getSourceFile()).identifiers.get(variable) ?? [];
  const mentions = spelt.slice(indexAt(spelt, owner.pos), indexAt(spelt, owner.end)).filter((it) => !seen.has(it));
  for (const mention of mentions) seen.add(mention);
  return mentions.flatMap((mention) => namesAround(ts, mention, true, seen));
}

/** `seeds`, and every name in the project that may stand for one of them, or give what one of them gives. */
export function namesLeadingTo(marks: Marks, seeds: Iterable<string>, followsResults: boolean): Set<string> {
  const names = new Set(seeds);
  // A set visits what is added while it is being read.
  for (const name of names)
    for (const mention of mentionsByName(marks).get(name)?.flat() ?? [])
      for (const next of namesAround(marks.ts, mention, followsResults)) names.add(next);
  return names;
}
