import type ts from "typescript";
import { blockScopedNames, isTypeOnly, kindOfVariable, variableKindOf } from "../syntax/declarations";
import { isAccess, unwrap } from "../syntax/expressions";
import { append, memoize } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { directEvalsOf, isInType, isWritten, scopesOf, valueReferencesIn, type Binding } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { childrenOf, contains, indexAt, someBelow } from "../syntax/walk";
import type { Guard, GuardBlock } from "./guard";

/**
 * What must stay outside the `try` that wraps the rest of a block, because earlier code names it.
 * Everything else stays where it was written.
 */
export interface Hoisting {
  /** Statements that do the same wherever they stand, and go before the first `try` whole. */
  moved: Set<ts.Node>;
  /** Statements that stay as they are, and then copy what they declared to variables before the first `try`. */
  mirrored: Set<ts.Statement>;
  /** Statements that stay, but only assign to names that are declared before the first `try`. */
  split: Set<ts.Statement>;
  /** The variables to declare there. */
  ahead: Ahead[];
}

interface Ahead {
  name: ts.Identifier;
  /** Whether it is a copy, under another name, for the `early` uses alone. */
  isMirror: boolean;
  /** The uses that may come before the declaration has run. None if some cannot be made to check that. */
  early: ts.Node[];
  /** The mentions in types that stand outside its `try`. */
  inTypes: ts.Identifier[];
  /** The exports that a mirror stands in for. */
  exports?: ts.ExportSpecifier[];
}

/** What the output makes of a file's names. */
interface Naming {
  /** The names that JSX may compile to a call of. */
  jsxNames: readonly string[];
  /** Whether the output keeps its types, whose names must then stay in reach too. */
  hasTypes: boolean;
  /** Whether the output is text, in which an export can be pointed at another variable. */
  isText?: boolean;
  /** Whether the output takes a module's functions out of any `try`, and leaves behind the names that they read. */
  liftsFunctions?: boolean;
}

/** The places whose output names a binding. */
interface Uses {
  /** Names that could be replaced by an expression, or by another name. */
  spelt: ts.Node[];
  /** Calls of `eval` whose code is written out, and has the name in it. */
  evaluated: ts.Node[];
  /** Exports, JSX, decorator metadata, and an `eval` of unknown code. */
  implied: ts.Node[];
  /** Mentions in types, for an output that keeps them. */
  inTypes: ts.Identifier[];
}

/** `import a = B.c` compiles to a `var`, which needs no help. */
export function isAlias(ts: TypeScript, statement: ts.Node): boolean {
  return ts.isImportEqualsDeclaration(statement) && !ts.isExternalModuleReference(statement.moduleReference);
}

/** Whether a statement at the top of a module or namespace cannot stand in a `try`. */
function mustLeaveTry(ts: TypeScript, statement: ts.Statement): boolean {
  if (ts.isImportEqualsDeclaration(statement)) return !isAlias(ts, statement);
  return (
    isTypeOnly(ts, statement) ||
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement)
  );
}

/** Whether the statement does the same at `place`, further up. The enums that it names move with it. */
function isMovable(ts: TypeScript, statement: ts.Node, place: number): boolean {
  if (!ts.isEnumDeclaration(statement)) return ts.isFunctionDeclaration(statement);
  const scopes = scopesOf(ts, statement.getSourceFile());
  const isOwnMember = (name: ts.Identifier): boolean =>
    name.text === statement.name.text || scopes.bindingOf(name)?.scope === statement;
  const isFixed = (name: ts.Identifier): boolean => {
    const [declared, another] = scopes.bindingOf(name)?.declarations ?? [];
    if (!declared || another || declared.pos >= statement.pos) return false;
    if (ts.isEnumDeclaration(declared.parent)) return declared.pos < place || isMovable(ts, declared.parent, place);
    // A property of a constant may change.
    return declared.pos < place && kindOfVariable(ts, declared) === "const" && !isAccess(ts, name.parent);
  };
  return (
    !someBelow(ts, statement, ts.isCallLikeExpression) &&
    valueReferencesIn(ts, statement).every((name) => isOwnMember(name) || isFixed(name))
  );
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

function usesOf(ts: TypeScript, binding: Binding, { jsxNames, hasTypes }: Naming): Uses {
  const file = binding.scope.getSourceFile();
  const scopes = scopesOf(ts, file);
  const { identifiers, jsx } = nodesOf(ts, file);
  const { text, parent } = binding.name;
  const sees = (node: ts.Node): boolean => scopes.bindingOf(binding.name, node) === binding;
  const isAlsoType = ts.isClassDeclaration(parent) || ts.isEnumDeclaration(parent);
  const asType = (isAlsoType ? (identifiers.get(text) ?? []) : []).filter(
    (it) => ts.isTypeReferenceNode(it.parent) && sees(it),
  );
  const inTypes = [...asType, ...scopes.referencesTo(binding).filter((it) => isInType(ts, it))];
  const inMetadata = ts.isStatement(parent) ? inTypes.filter((it) => isInDecoratedClass(ts, it)) : [];
  const codeOf = ({ arguments: [given] }: ts.CallExpression): string | undefined =>
    given && ts.isStringLiteralLike(given) ? given.text : undefined;
  const evals = directEvalsOf(ts, file).filter(sees);
  const values = scopes.referencesTo(binding).filter((it) => !isInType(ts, it) && !binding.declarations.includes(it));
  const isExport = ({ parent: around }: ts.Node): boolean =>
    ts.isExportSpecifier(around) || ts.isExportAssignment(around);
  const isAliased = (use: ts.Node): boolean =>
    ts.isQualifiedName(use.parent) || ts.isImportEqualsDeclaration(use.parent);
  return {
    spelt: values.filter((it) => !isExport(it) && !isAliased(it)),
    evaluated: evals.filter((it) =>
      codeOf(it)
        ?.split(/[^\p{ID_Continue}$]+/u)
        .includes(text),
    ),
    implied: [
      ...values.filter((it) => isExport(it) || isAliased(it)),
      ...[...inMetadata, ...(jsxNames.includes(text) ? jsx : [])].filter(sees),
      ...evals.filter((it) => codeOf(it) === undefined),
    ],
    inTypes: hasTypes ? inTypes : [],
  };
}

/** Whether `node` calls or waits for other code. */
function mayRunCode(ts: TypeScript, node: ts.Node): boolean {
  const runs = (it: ts.Node): boolean =>
    ts.isCallLikeExpression(it) || ts.isAwaitExpression(it) || ts.isYieldExpression(it);
  return someBelow(ts, node, runs);
}

/** Whether all that the statement declares keeps its value, and has it before any code can run that might read it. */
function declaresConstants(ts: TypeScript, statement: ts.Statement): boolean {
  if (!ts.isVariableStatement(statement)) return ts.isClassDeclaration(statement);
  const { declarationList: list } = statement;
  // Nothing can go between a class and the name that it takes, so the constants before it would be copied too late.
  const isClass = ({ initializer }: ts.VariableDeclaration): boolean =>
    !!initializer && ts.isClassExpression(unwrap(ts, initializer));
  return (
    variableKindOf(ts, list) !== "let" &&
    !list.declarations.some(({ name }) => mayRunCode(ts, name)) &&
    !list.declarations.slice(1).some(isClass)
  );
}

interface Placing {
  ts: TypeScript;
  statementOf(node: ts.Node): ts.Statement;
  /** How many `try` blocks will stand around `node`. */
  depthOf(node: ts.Node): number;
  usesOf(binding: Binding): Uses;
}

/** The mirrors for the `bindings` of a statement, if mirrors will do. */
function mirrorsFor({ ts, depthOf, usesOf }: Placing, bindings: Binding[], { isText }: Naming): Ahead[] | undefined {
  const mirrors: Ahead[] = [];
  for (const binding of bindings) {
    const { name, declarations } = binding;
    const { spelt, evaluated, implied, inTypes } = usesOf(binding);
    const isOutside = (use: ts.Node): boolean => depthOf(use) < depthOf(name);
    // A write to a constant throws by itself where it can see the constant.
    const changesIt = (use: ts.Node): boolean =>
      isWritten(ts, use) && (isOutside(use) || ts.isClassDeclaration(name.parent));
    const exports = isText ? implied.map(({ parent }) => parent).filter(ts.isExportSpecifier) : [];
    const fixed = [...evaluated, ...implied.filter((use) => !exports.some((it) => it === use.parent))];
    if (declarations.length > 1 || fixed.some(isOutside) || spelt.some(changesIt)) return undefined;
    if ([...spelt, ...inTypes, ...exports].some(isOutside))
      mirrors.push({
        name,
        isMirror: true,
        early: spelt.filter(isOutside),
        inTypes: inTypes.filter(isOutside),
        exports,
      });
  }
  return mirrors;
}

function aheadFor({ ts, statementOf, usesOf }: Placing, binding: Binding, hasDeadZone: boolean): Ahead {
  const { name } = binding;
  const { spelt, evaluated, implied } = usesOf(binding);
  const declaration = ts.findAncestor(name, ts.isVariableDeclaration) ?? name.parent;
  // A class's own code sees its own name, and a function declaration may be called from anywhere.
  const isEarly = (use: ts.Node): boolean =>
    ts.isFunctionDeclaration(statementOf(use)) ||
    use.pos < (ts.isClassDeclaration(name.parent) ? name.parent.pos : declaration.end);
  const canCheck = hasDeadZone && implied.length === 0;
  return { name, isMirror: false, early: canCheck ? [...spelt, ...evaluated].filter(isEarly) : [], inTypes: [] };
}

/** The interfaces and type aliases among `statements` that code outside their `try` names. */
function typesOutOfReach({ ts, depthOf }: Placing, block: ts.Block, statements: ts.Statement[]): ts.Statement[] {
  const { identifiers } = nodesOf(ts, block.getSourceFile());
  return statements.filter((statement) => {
    if (!ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement)) return false;
    const depth = depthOf(statement);
    const names = (identifiers.get(statement.name.text) ?? []).filter((it) => contains(block, it));
    // An interface stays with the class that it merges with.
    const isClassHere = (it: ts.Identifier): boolean =>
      ts.isClassDeclaration(it.parent) && it.parent.parent === block && depthOf(it) === depth;
    // The type parameters of a class are copied to the alias that stands for it further up.
    const isCopied = (it: ts.Identifier): boolean => {
      const owner = ts.findAncestor(it, ts.isTypeParameterDeclaration)?.parent;
      return !!owner && ts.isClassDeclaration(owner) && owner.parent === block;
    };
    return names.some((it) => depthOf(it) < depth || (depth > 0 && isCopied(it))) && !names.some(isClassHere);
  });
}

export function planHoisting(ts: TypeScript, block: GuardBlock, guards: Guard[], naming: Naming): Hoisting {
  const [moved, kept] = [new Set<ts.Node>(), new Set<ts.Statement>()];
  const scopes = scopesOf(ts, block.getSourceFile());
  const guardStatements = guards.map(({ statement }) => statement);
  // Every node that is asked about stands in one of the block's statements.
  const statementOf = (node: ts.Node): ts.Statement =>
    block.statements[indexAt(block.statements, node.pos)] as ts.Statement;
  const known = memoize((binding: Binding) => usesOf(ts, binding, naming));
  const depthOf = (node: ts.Node): number => (moved.has(statementOf(node)) ? 0 : indexAt(guardStatements, node.pos));
  const bindingsOf = (statements: ts.Node[]): Set<Binding> =>
    new Set(
      statements
        .flatMap((statement) => blockScopedNames(ts, statement))
        .flatMap((name) => scopes.bindingOf(name, statementOf(name)) ?? []),
    );

  const placing: Placing = { ts, statementOf, depthOf, usesOf: (it) => known(it) ?? usesOf(ts, it, naming) };

  const later = block.statements.filter((statement) => depthOf(statement) > 0);
  for (const statement of later) if (!ts.isBlock(block) && mustLeaveTry(ts, statement)) moved.add(statement);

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
    const { spelt, evaluated, implied, inTypes } = placing.usesOf(binding);
    for (const use of [...spelt, ...evaluated, ...implied, ...inTypes]) {
      append(namedBy, statementOf(use), binding);
      if (depthOf(use) < depth) needed.add(binding);
    }
  }

  const move = (statement: ts.Statement): void => {
    moved.add(statement);
    for (const binding of namedBy.get(statement) ?? []) needed.add(binding);
  };
  const moveTypes = (): void => {
    const types = naming.hasTypes && ts.isBlock(block) ? typesOutOfReach(placing, block, later) : [];
    types.forEach(move);
    if (types.length > 0) moveTypes();
  };
  if (naming.liftsFunctions && ts.isSourceFile(block))
    later.filter((it) => ts.isFunctionDeclaration(it) && !moved.has(it)).forEach(move);
  moveTypes();
  // A set visits what is added while it is being read: a moved function makes the names in it needed too.
  for (const { declarations } of needed)
    for (const name of declarations) {
      const statement = statementOf(name);
      if (depthOf(name) === 0 || !blockScopedNames(ts, statement).includes(name)) continue;
      if (isMovable(ts, statement, guardStatements[0]?.pos ?? 0)) {
        move(statement);
        moveTypes();
      } else kept.add(statement);
    }

  const hoisting: Hoisting = { moved, mirrored: new Set(), split: new Set(), ahead: [] };
  const declared = new Set<Binding>();
  for (const statement of kept) {
    const bindings = [...bindingsOf([statement])];
    const isHandle = guards.some((guard) => guard.handle && guard.statement === statement);
    const mirrors = !isHandle && declaresConstants(ts, statement) ? mirrorsFor(placing, bindings, naming) : undefined;
    const hasDeadZone = !isHandle && (ts.isVariableStatement(statement) || ts.isClassDeclaration(statement));
    const fresh = bindings.filter((it) => !declared.has(it) && it.declarations.every((name) => depthOf(name) > 0));
    for (const binding of fresh) declared.add(binding);
    (mirrors ? hoisting.mirrored : hoisting.split).add(statement);
    hoisting.ahead.push(
      ...(mirrors ?? fresh.map((it) => aheadFor(placing, it, hasDeadZone && it.declarations.length === 1))),
    );
  }
  return hoisting;
}
