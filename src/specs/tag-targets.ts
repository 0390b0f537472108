import type ts from "typescript";
import { isPlainAssignment, nameOf } from "../syntax/expressions";
import { isProperty } from "../syntax/holders";
import { closestTo, normalize } from "../syntax/spelling";
import { namesAndReason, type Tag } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
import { childrenOf } from "../syntax/walk";
import type { Checking } from "../types/checking";
import { parameterNamesOf, signaturesOf } from "../types/declared";

/** The declaration that a tag on `target` speaks of: the first variable of a statement, the assignment of another. */
export function taggedDeclaration(ts: TypeScript, target: ts.Node): ts.Node {
  if (ts.isVariableStatement(target)) return target.declarationList.declarations[0] ?? target;
  return ts.isExpressionStatement(target) && isPlainAssignment(ts, target.expression) ? target.expression : target;
}

/** Swagger and schema tools have a `@consumes` and a `@writeOnly` too. Ours stand on functions, and the first names a parameter. */
export function isOtherToolsTag(checking: Checking, tag: Tag): boolean {
  if (tag.name !== "consumes" && tag.name !== "writeOnly") return false;
  const declaration = tag.target && taggedDeclaration(checking.ts, tag.target);
  if (!declaration || checking.ts.isAccessor(declaration) || signaturesOf(checking, declaration).length === 0)
    return true;
  if (tag.name === "writeOnly") return false;
  const [first] = namesAndReason(tag).names;
  const parameters = parameterNamesOf(checking, declaration);
  if (first === undefined || !/^[\p{ID_Continue}$]+$/u.test(first)) return true;
  // `@consumer tx` is two guesses away from ours.
  return tag.misspelt
    ? !parameters.some((name) => normalize(name) === normalize(first))
    : closestTo(first, parameters) === undefined;
}

/** The functions that are declared beside a marked one, any of which its `@mustConsume` may name. */
export function functionsBeside(ts: TypeScript, declaration: ts.Node): ts.Node[] {
  const list = ts.isVariableDeclaration(declaration) ? declaration.parent.parent.parent : declaration.parent;
  const siblings = childrenOf(ts, list).flatMap((it): readonly ts.Node[] =>
    ts.isVariableStatement(it) ? it.declarationList.declarations : [it],
  );
  const takesValue = (it: ts.Node): boolean =>
    ts.isFunctionLike(it) ? it.parameters.length > 0 : ts.isVariableDeclaration(it) || isProperty(ts, it);
  return siblings.filter(takesValue);
}

export function finishersBeside(ts: TypeScript, declaration: ts.Node): string[] {
  return functionsBeside(ts, declaration).flatMap((it) => nameOf(ts, it) ?? []);
}
