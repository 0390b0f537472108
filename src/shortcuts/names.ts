// Where nothing has been type-checked, resolving `a.b()` costs most of a check. Its name mostly shows that it need not be.
import type ts from "typescript";
import type { Marks } from "../marks/marks";
import { isOwn } from "../marks/origins";
import {
  hasModifier,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  isPlainAssignment,
  lastNameOf,
  nameOf,
} from "../syntax/expressions";
import { holderOf } from "../syntax/holders";
import { append } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import type { TypeScript } from "../syntax/typescript";
import { ownerOf } from "../syntax/walk";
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

/** The names under which what `mention` stands for, or what a call of it gives, may be known next. */
function namesAround(ts: TypeScript, mention: ts.Node, followsResults: boolean): string[] {
  const names: string[] = [];
  for (let node = mention; !ts.isSourceFile(node.parent); node = node.parent) {
    const { parent } = node;
    const isUsedUp = isInvocation(ts, parent) || (isAccess(ts, parent) && parent.expression === node);
    if (isUsedUp && !followsResults) break;
    if (ts.isExpressionStatement(parent) && !isPlainAssignment(ts, node)) break;
    if (ts.isClassLike(parent) && !ts.isHeritageClause(node)) break;
    if (ts.isReturnStatement(parent)) {
      const owner = ownerOf(ts, parent);
      return [...names, ...namesGivenBy(ts, owner), ...namesGivenBy(ts, holderOf(ts, owner) ?? owner)];
    }
    if (ts.isBlock(parent)) break;
    names.push(...namesGivenBy(ts, parent));
  }
  return names;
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
