import type ts from "typescript";
import { sourcesOf } from "./discards";
import { isAccess, unwrap } from "./expressions";
import { perFile } from "./memo";
import { nodesOf } from "./nodes";
import type { TypeScript } from "./typescript";
import { ownerOf } from "./walk";

function addReferences(ts: TypeScript, given: ts.Expression, references: ts.Expression[]): void {
  const value = ts.isIdentifier(given) ? given : unwrap(ts, given);
  if (ts.isIdentifier(value) || isAccess(ts, value)) references.push(value);
  else if (ts.isArrayLiteralExpression(value))
    for (const element of value.elements) addReferences(ts, element, references);
  else if (ts.isConditionalExpression(value))
    for (const { node, isPart } of sourcesOf(ts, value))
      if (!isPart && (ts.isIdentifier(node) || isAccess(ts, node))) references.push(node);
}

/** Whether the written result of `owner` could be the type of a function. */
function mayReturnFunction(ts: TypeScript, owner: ts.Node): boolean {
  return ts.isFunctionLike(owner) && !!owner.type && !ts.isToken(owner.type);
}

/** The names and members that are given as values, alone or in an array. Loops, because nearly every node comes here. */
export const givenReferencesOf = perFile((ts, file): ts.Expression[] => {
  const { functions, returned, invocations, propertyValues, variables, assignments } = nodesOf(ts, file);
  const references: ts.Expression[] = [];
  const add = (given: ts.Expression): void => addReferences(ts, given, references);
  for (const value of returned)
    if (!ts.isCallExpression(value) && mayReturnFunction(ts, ownerOf(ts, value))) add(value);
  for (const it of functions) {
    if (it.body && !ts.isBlock(it.body) && mayReturnFunction(ts, it)) add(it.body);
    for (const { initializer } of it.parameters) if (initializer) add(initializer);
  }
  for (const call of invocations) if (!ts.isTaggedTemplateExpression(call)) call.arguments?.forEach(add);
  propertyValues.forEach(add);
  for (const { type, initializer } of variables) if (type && initializer) add(initializer);
  for (const { right } of assignments) add(right);
  return references;
});
