// A function can be taken without its name being written, as in `table[key]`. So a name tells only if what it holds can be traced.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { isExportedVariable } from "../syntax/declarations";
import {
  isAccess,
  isAssignmentOperator,
  isInvocation,
  isShortCircuit,
  memberNameOf,
  unwrapAwait,
} from "../syntax/expressions";
import { isProperty } from "../syntax/holders";
import { nodesOf } from "../syntax/nodes";
import { scopesOf, type Binding } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { perProgram } from "../types/checking";
import { ownSourcesOf } from "./takers";

export function bindingOf(ts: TypeScript, name: ts.Identifier): Binding | undefined {
  return scopesOf(ts, name.getSourceFile()).bindingOf(name);
}

/** A member that is read by a key which is no literal. */
const COMPUTED = 0;
/** Whatever else only the checker can tell: a call's result, a part of a pattern, a callback's parameter. */
const UNTRACED = 1;

/** Where a value comes from: a name, or a member or an export by its spelling. */
type Origin = ts.Identifier | string | typeof COMPUTED | typeof UNTRACED;

function originsOfValue(ts: TypeScript, written: ts.Expression): Origin[] {
  const value = unwrapAwait(ts, written);
  if (ts.isIdentifier(value)) return [value];
  if (isAccess(ts, value)) return [memberNameOf(ts, value) ?? COMPUTED];
  if (ts.isConditionalExpression(value))
    return [value.whenTrue, value.whenFalse].flatMap((it) => originsOfValue(ts, it));
  if (ts.isBinaryExpression(value)) {
    const { kind } = value.operatorToken;
    const passesOn = isShortCircuit(ts, kind) || isAssignmentOperator(ts, kind) || kind === ts.SyntaxKind.CommaToken;
    return passesOn ? [UNTRACED] : [];
  }
  return isInvocation(ts, value) || ts.isYieldExpression(value) ? [UNTRACED] : [];
}

/** Whether a written type is taken from another by a key. Any other names the function that it stands for. */
function isLookedUp(ts: TypeScript, type: ts.TypeNode): boolean {
  return ts.isUnionTypeNode(type) ? type.types.some((it) => isLookedUp(ts, it)) : ts.isIndexedAccessTypeNode(type);
}

/** Whether it is the `resolve` or the `reject` of a new promise. */
function isOfExecutor(ts: TypeScript, parameter: ts.Node): boolean {
  const made = ts.isParameter(parameter) ? parameter.parent.parent : undefined;
  const name = made && ts.isNewExpression(made) ? made.expression : undefined;
  return !!name && ts.isIdentifier(name) && name.text === "Promise" && !bindingOf(ts, name);
}

function originsOfDeclaration(ts: TypeScript, declaration: ts.Node): Origin[] {
  if (ts.isImportSpecifier(declaration) || ts.isExportSpecifier(declaration)) {
    const taken = declaration.propertyName ?? declaration.name;
    const isLocal = ts.isExportSpecifier(declaration) && !declaration.parent.parent.moduleSpecifier;
    return [taken.text === "default" ? UNTRACED : isLocal && ts.isIdentifier(taken) ? taken : taken.text];
  }
  if (ts.isShorthandPropertyAssignment(declaration)) return [declaration.name];
  if (ts.isPropertyAssignment(declaration)) return originsOfValue(ts, declaration.initializer);
  if (ts.isBindingElement(declaration) || ts.isImportClause(declaration) || ts.isImportEqualsDeclaration(declaration))
    return [UNTRACED];
  if (!ts.isVariableDeclaration(declaration) && !ts.isParameter(declaration) && !ts.isPropertyDeclaration(declaration))
    return [];
  const { type, initializer } = declaration;
  if (type) return isLookedUp(ts, type) ? [COMPUTED] : [];
  if (isOfExecutor(ts, declaration)) return [];
  const value = ts.isParameter(declaration) ? undefined : initializer;
  return value ? originsOfValue(ts, value) : [UNTRACED];
}

function isExportOrGlobal(ts: TypeScript, name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isExportSpecifier(parent)) return true;
  const isVariable = ts.isVariableDeclaration(parent) || ts.isBindingElement(parent);
  const isGlobal = (): boolean =>
    !ts.isExternalModule(name.getSourceFile()) && bindingOf(ts, name)?.scope === name.getSourceFile();
  return isVariable && (isExportedVariable(ts, name) || isGlobal());
}

/** The origins of all that the project declares with one spelling. */
const originsOfSpelling = perProgram((context: ProgramContext, spelling: string) => {
  const { ts } = context;
  const names = ownSourcesOf(context)
    .flatMap((file) => nodesOf(ts, file).identifiers.get(spelling) ?? [])
    .filter((it) => "name" in it.parent && it.parent.name === it);
  const originsOf = (is: (name: ts.Identifier) => boolean): Origin[] =>
    names.filter(is).flatMap(({ parent }) => originsOfDeclaration(ts, parent));
  return {
    exports: originsOf((it) => isExportOrGlobal(ts, it)),
    members: originsOf((it) => isProperty(ts, it.parent)),
  };
});

function originsBehind(context: ProgramContext, first: Origin, throughMembers: boolean): Set<Origin> {
  const { ts } = context;
  const nextTo = (origin: Origin): Origin[] => {
    if (typeof origin === "number") return [];
    if (typeof origin !== "string")
      return (
        bindingOf(ts, origin)?.declarations.flatMap(({ parent }) => originsOfDeclaration(ts, parent)) ?? [origin.text]
      );
    const { exports = [], members = [] } = originsOfSpelling(context, origin) ?? {};
    return throughMembers ? [...exports, ...members] : exports;
  };
  const origins = new Set([first]);
  for (const origin of origins) for (const next of nextTo(origin)) origins.add(next);
  return origins;
}

/** Nearly every common word is the name of some member that holds a call's result, so only a computed key counts there. */
const leadsToUntraced = perProgram(
  (context: ProgramContext, first: Origin): boolean =>
    originsBehind(context, first, false).has(UNTRACED) || originsBehind(context, first, true).has(COMPUTED),
);

/** Whether `reference` may hold a function whose name is written nowhere on the way to it. */
export function isUntraced(context: ProgramContext, reference: ts.Expression): boolean {
  return originsOfValue(context.ts, reference).some((it) => leadsToUntraced(context, it));
}
