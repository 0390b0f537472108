import type ts from "typescript";
import { blockScopedNames, isTypeOnly } from "../syntax/declarations";
import { append } from "../syntax/memo";
import { isInType, scopesOf, valueReferencesIn, type Binding } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { indexAt, someBelow } from "../syntax/walk";
import type { Guard, GuardBlock } from "./guard";

/**
 * What must stay outside the `try` that wraps the rest of a block, because earlier code names it.
 * Everything else stays where it was written.
 */
export interface Hoisting {
  /** Statements that do the same wherever they stand, and go before the first `try` whole. */
  moved: Set<ts.Node>;
  /** Statements that stay, while their names are declared before the first `try`. */
  split: Set<ts.Node>;
  /** Declarations that allow neither. */
  stuck: ts.Identifier[];
}

function mustLeaveTry(ts: TypeScript, block: GuardBlock, statement: ts.Statement): boolean {
  if (ts.isBlock(block)) {
    const name =
      ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement) ? statement.name.text : undefined;
    return name !== undefined && block.getSourceFile().text.slice(block.pos, statement.pos).includes(name);
  }
  return (
    isTypeOnly(ts, statement) ||
    ts.isImportDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement)
  );
}

function isMovable(ts: TypeScript, statement: ts.Node): boolean {
  if (!ts.isEnumDeclaration(statement)) return ts.isFunctionDeclaration(statement);
  const scopes = scopesOf(ts, statement.getSourceFile());
  const isOwnMember = (name: ts.Identifier): boolean =>
    name.text === statement.name.text || scopes.bindingOf(name)?.scope === statement;
  return !someBelow(ts, statement, ts.isCallLikeExpression) && valueReferencesIn(ts, statement).every(isOwnMember);
}

export function planHoisting(ts: TypeScript, block: GuardBlock, guards: Guard[]): Hoisting {
  const plan: Hoisting = { moved: new Set(), split: new Set(), stuck: [] };
  const scopes = scopesOf(ts, block.getSourceFile());
  const guardStatements = guards.map(({ statement }) => statement);
  const statementOf = (node: ts.Node): ts.Node => block.statements[indexAt(block.statements, node.pos)] ?? node;
  /** How many `try` blocks will stand around `node`. */
  const depthOf = (node: ts.Node): number =>
    plan.moved.has(statementOf(node)) ? 0 : indexAt(guardStatements, node.pos);

  const later = block.statements.filter((statement) => depthOf(statement) > 0);
  for (const statement of later) if (mustLeaveTry(ts, block, statement)) plan.moved.add(statement);

  const needed = new Set<Binding>();
  const namedBy = new Map<ts.Node, Binding[]>();
  const names = later
    .filter((statement) => !plan.moved.has(statement))
    .flatMap((statement) => blockScopedNames(ts, statement));
  for (const binding of new Set(names.flatMap((name) => scopes.bindingOf(name) ?? []))) {
    const depth = depthOf(binding.name);
    // A `var` and a function of the same name cannot share a block.
    const clashes = (name: ts.Identifier): boolean => depthOf(name) !== depth || name.parent !== statementOf(name);
    if (binding.declarations.length > 1 && binding.declarations.some(clashes)) needed.add(binding);
    for (const reference of scopes.referencesTo(binding)) {
      if (isInType(ts, reference)) continue;
      append(namedBy, statementOf(reference), binding);
      if (depthOf(reference) >= depth) continue;
      needed.add(binding);
      // An alias is evaluated where it is moved to, which is too early.
      if (ts.isImportEqualsDeclaration(statementOf(reference))) plan.stuck.push(reference);
    }
  }

  // A set visits what is added while it is being read: a moved function makes the names in it needed too.
  for (const { declarations } of needed) {
    const inTry = declarations.filter(
      (name) => depthOf(name) > 0 && blockScopedNames(ts, statementOf(name)).includes(name),
    );
    for (const name of inTry) {
      const statement = statementOf(name);
      if (isMovable(ts, statement)) {
        plan.moved.add(statement);
        for (const binding of namedBy.get(statement) ?? []) needed.add(binding);
      } else if (declarations.length === 1) plan.split.add(statement);
      else plan.stuck.push(name);
    }
  }
  return plan;
}
