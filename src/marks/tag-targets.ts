import type ts from "typescript";
import { isPlainAssignment } from "../syntax/expressions";
import { closestTo, normalize } from "../syntax/spelling";
import { namesAndReason, type Tag } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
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
