// What the compiler can take as a tree, but another tool cannot be trusted to take as text.
import type ts from "typescript";
import { isTypeOnly } from "../syntax/declarations";
import { callOf, hasModifier, nameOf } from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import { misplaced, type FileGuards, type Guard, type GuardBlock, type Refusal } from "./guard";
import { isAlias } from "./hoisting";
import { constructingAfter } from "./lower/parameter-properties";

function refuseNamespace(ts: TypeScript, block: GuardBlock, { statement }: Guard): Refusal[] {
  const isLaterNamespace = (it: ts.Statement): boolean =>
    (ts.isModuleDeclaration(it) || isAlias(ts, it)) && it.pos >= statement.end && !isTypeOnly(ts, it);
  const message = "A namespace or an import alias follows this guard, and only tspc can move one into a 'try'.";
  return block.statements.some(isLaterNamespace)
    ? [misplaced(statement, statement, message, "Move it above the guard.")]
    : [];
}

/** Parameter properties are then set after the fields, which only a field that may read one can tell. */
function refuseConstructor(ts: TypeScript, block: GuardBlock, guard: Guard): Refusal[] {
  const members =
    constructingAfter(ts, block, guard)?.constructor.parent.members.filter(ts.isPropertyDeclaration) ?? [];
  const readsField = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) &&
    !callOf(ts, parent) &&
    members.some((it) => nameOf(ts, it) === parent.name.text);
  const isThis = (node: ts.Node): node is ts.Node => node.kind === ts.SyntaxKind.ThisKeyword;
  const mayRead = (member: ts.PropertyDeclaration): boolean =>
    !hasModifier(ts, member, ts.SyntaxKind.StaticKeyword) &&
    !!member.initializer &&
    !findOwn(ts, member.initializer, isThis).every(readsField);
  const message =
    "This guard stands before 'super()' in a class with parameter properties that a field may read, which only tspc can compile.";
  return members.some(mayRead)
    ? [misplaced(guard.statement, guard.statement, message, "Move the guard below `super()`.")]
    : [];
}

export function refuseAsText(ts: TypeScript, guards: FileGuards): Refusal[] {
  return [...guards.byBlock].flatMap(([block, [first]]) =>
    first ? [...refuseNamespace(ts, block, first), ...refuseConstructor(ts, block, first)] : [],
  );
}
