import type ts from "typescript";
import { presetsOf } from "../marks/entries";
import { hasResultMarks } from "../marks/inventory";
import type { Marks } from "../marks/marks";
import { byLastNameOf } from "../marks/specifiers";
import { calleeOf, isAccess, isGenerator, isInvocation, lastNameOf, unwrap } from "../syntax/expressions";
import { isNamespace, valueDeclarationAt } from "../types/symbols";
import type { Value } from "./reason";

function hasOnlyBuiltInMarks(marks: Marks): boolean {
  return marks.options.check === "marked" && !hasResultMarks(marks);
}

function mayNameBuiltInMark(marks: Marks, callee: ts.Expression): boolean {
  const { ts, options } = marks;
  const presetNames = byLastNameOf(presetsOf(options).mustUse);
  if (!options.presets.includes("javascript")) return false;
  if (isAccess(ts, callee)) {
    const name = lastNameOf(ts, callee) ?? "";
    const receiver = unwrap(ts, callee.expression);
    if (presetNames.has(name) || lastNameOf(ts, receiver) === "Math") return true;
    if (name === "call" || name === "apply") return mayNameBuiltInMark(marks, receiver);
    if (!ts.isIdentifier(receiver) || !isNamespace(marks, receiver)) return false;
  } else if (!ts.isIdentifier(callee)) return isGenerator(callee);
  const declaration = valueDeclarationAt(marks, callee);
  if (!declaration || ts.isBindingElement(declaration))
    return !!declaration && presetNames.has("*") && !ts.isParameter(ts.walkUpBindingElementsAndPatterns(declaration));
  const value =
    ts.isVariableDeclaration(declaration) && declaration.initializer
      ? unwrap(ts, declaration.initializer)
      : declaration;
  return isGenerator(value) || ts.isIdentifier(value) || isAccess(ts, value);
}

export function mayBeMarked(marks: Marks, { node, awaited }: Value): boolean {
  const { ts } = marks;
  if (!isInvocation(ts, node))
    return (isAccess(ts, node) || (!!awaited && ts.isIdentifier(node))) && hasResultMarks(marks);
  const callee = calleeOf(ts, node);
  if (callee.kind === ts.SyntaxKind.SuperKeyword || callee.kind === ts.SyntaxKind.ImportKeyword) return false;
  return !hasOnlyBuiltInMarks(marks) || (!ts.isNewExpression(node) && mayNameBuiltInMark(marks, callee));
}

export function mayBeMarkedFunction(marks: Marks, reference: ts.Expression): boolean {
  const { ts } = marks;
  // Of the built-in marks, only a static function can be passed on and still work.
  return (
    !hasOnlyBuiltInMarks(marks) ||
    (isAccess(ts, reference) && ["Math", "Object"].includes(lastNameOf(ts, reference.expression) ?? ""))
  );
}
