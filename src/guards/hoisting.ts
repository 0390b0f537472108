import type ts from "typescript";
import { blockScopedNames, isTypeOnly } from "../syntax/declarations";
import { append } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { isInType, scopesOf, valueReferencesIn, type Binding } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { childrenOf, indexAt, someBelow } from "../syntax/walk";
import type { Guard, GuardBlock } from "./guard";

/**
 * What must stay outside the `try` that wraps the rest of a block, because earlier code names it.
 * Everything else stays where it was written.
 */
export interface Hoisting {
  /** Statements that do the same wherever they stand, and go before the first `try` whole. */
  moved: Set<ts.Node>;
  /** Statements that stay, but only assign to names that are declared before the first `try`. */
  split: Set<ts.Node>;
  /** The names of those that nothing else declares there. */
  ahead: ts.Identifier[];
}

/** `import a = B.c` compiles to a `var`, which needs no help. */
export function isAlias(ts: TypeScript, statement: ts.Node): boolean {
  return ts.isImportEqualsDeclaration(statement) && !ts.isExternalModuleReference(statement.moduleReference);
}

function mustLeaveTry(ts: TypeScript, block: GuardBlock, statement: ts.Statement): boolean {
  if (ts.isBlock(block)) {
    const name =
      ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement) ? statement.name.text : undefined;
    return name !== undefined && block.getSourceFile().text.slice(block.pos, statement.pos).includes(name);
  }
  if (ts.isImportEqualsDeclaration(statement)) return !isAlias(ts, statement);
  return (
    isTypeOnly(ts, statement) ||
    ts.isImportDeclaration(statement) ||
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

/** `emitDecoratorMetadata` turns the types in a decorated class into values. */
function isInDecoratedClass(ts: TypeScript, node: ts.Node): boolean {
  const hasDecorator = (it: ts.Node): boolean =>
    ts.isDecorator(it) || (!ts.isBlock(it) && !ts.isExpression(it) && childrenOf(ts, it).some(hasDecorator));
  return (
    !!ts.findAncestor(node, ts.isClassLike)?.members.some(hasDecorator) ||
    !!ts.findAncestor(node, (it) => ts.isClassLike(it) && it.modifiers?.some(ts.isDecorator) === true)
  );
}

/** The places whose output names `binding`, also those that do not spell it as a value. */
function usesOf(ts: TypeScript, binding: Binding, jsxNames: readonly string[]): ts.Node[] {
  const file = binding.scope.getSourceFile();
  const scopes = scopesOf(ts, file);
  const { identifiers, jsx } = nodesOf(ts, file);
  const isVariable = !ts.isStatement(binding.name.parent);
  const inTypes = isVariable
    ? []
    : (identifiers.get(binding.name.text) ?? []).filter((it) => isInType(ts, it) && isInDecoratedClass(ts, it));
  const implicit = [...inTypes, ...(jsxNames.includes(binding.name.text) ? jsx : [])].filter(
    (it) => scopes.bindingOf(binding.name, it) === binding,
  );
  return [...scopes.referencesTo(binding).filter((it) => !isInType(ts, it)), ...implicit];
}

/** `jsxNames` are those that JSX may compile to a call of. */
export function planHoisting(
  ts: TypeScript,
  block: GuardBlock,
  guards: Guard[],
  jsxNames: readonly string[],
): Hoisting {
  const [moved, split] = [new Set<ts.Node>(), new Set<ts.Node>()];
  const scopes = scopesOf(ts, block.getSourceFile());
  const guardStatements = guards.map(({ statement }) => statement);
  const statementOf = (node: ts.Node): ts.Node => block.statements[indexAt(block.statements, node.pos)] ?? node;
  /** How many `try` blocks will stand around `node`. */
  const depthOf = (node: ts.Node): number => (moved.has(statementOf(node)) ? 0 : indexAt(guardStatements, node.pos));
  const bindingsOf = (statements: ts.Node[]): Set<Binding> =>
    new Set(
      statements
        .flatMap((statement) => blockScopedNames(ts, statement))
        .flatMap((name) => scopes.bindingOf(name, statementOf(name)) ?? []),
    );

  const later = block.statements.filter((statement) => depthOf(statement) > 0);
  for (const statement of later) if (mustLeaveTry(ts, block, statement)) moved.add(statement);

  const needed = new Set<Binding>();
  const namedBy = new Map<ts.Node, Binding[]>();
  for (const binding of bindingsOf(later.filter((statement) => !moved.has(statement) && !isAlias(ts, statement)))) {
    const depth = depthOf(binding.name);
    // Only at the top of a function may a function share its name with a `var` or another function.
    const isRedeclaration = ({ parent }: ts.Identifier): boolean =>
      !ts.isStatement(parent) || (ts.isFunctionDeclaration(parent) && !!parent.body);
    if (
      binding.declarations.filter(isRedeclaration).length > 1 ||
      binding.declarations.some((name) => depthOf(name) !== depth)
    )
      needed.add(binding);
    for (const use of usesOf(ts, binding, jsxNames)) {
      append(namedBy, statementOf(use), binding);
      if (depthOf(use) < depth) needed.add(binding);
    }
  }

  // A set visits what is added while it is being read: a moved function makes the names in it needed too.
  for (const { declarations } of needed)
    for (const name of declarations) {
      const statement = statementOf(name);
      if (depthOf(name) === 0 || !blockScopedNames(ts, statement).includes(name)) continue;
      (isMovable(ts, statement) ? moved : split).add(statement);
      if (moved.has(statement)) for (const binding of namedBy.get(statement) ?? []) needed.add(binding);
    }
  const ahead = [...bindingsOf([...split])]
    .filter(({ declarations }) => declarations.every((name) => depthOf(name) > 0))
    .map(({ name }) => name);
  return { moved, split, ahead };
}
