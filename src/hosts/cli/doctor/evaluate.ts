// Reads the expressions of a config file as values. A function stands for what it returns, and its parameters are unknown.
import type ts from "typescript";
import type { TypeScript } from "../../../syntax/typescript";
import { childrenOf } from "../../../syntax/walk";
import { at, either, list, literalOf, NOTHING, UNKNOWN, type Value } from "./value";

export interface Reader {
  ts: TypeScript;
  /** What `import * as` gives for `specifier` in the file at `from`. */
  importModule(specifier: string, from: string): Value;
  /** Each node's value. It is unknown while it is being found, so cycles end. */
  values: Map<ts.Node, Value>;
}

/** The nodes under `root`, less those in the functions there unless `entersFunctions`. */
export function nodesIn(ts: TypeScript, root: ts.Node, entersFunctions: boolean): ts.Node[] {
  return childrenOf(ts, root).flatMap((child) =>
    entersFunctions || !ts.isFunctionLike(child) ? [child, ...nodesIn(ts, child, entersFunctions)] : [child],
  );
}

function declaredIn(ts: TypeScript, node: ts.Node, name: string): ts.Node | undefined {
  if (ts.isExpression(node) || ts.isBlock(node) || ts.isTypeNode(node)) return undefined;
  const canDeclare =
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isParameter(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isImportClause(node) ||
    ts.isImportSpecifier(node) ||
    ts.isNamespaceImport(node) ||
    ts.isImportEqualsDeclaration(node);
  if (canDeclare && node.name && ts.isIdentifier(node.name) && node.name.text === name) return node;
  return ts.isFunctionLike(node) ? undefined : ts.forEachChild(node, (child) => declaredIn(ts, child, name));
}

function declarationOf(ts: TypeScript, name: ts.Identifier): ts.Node | undefined {
  for (let scope: ts.Node = name; !ts.isSourceFile(scope);) {
    scope = scope.parent;
    const isScope = ts.isSourceFile(scope) || ts.isBlock(scope) || ts.isIterationStatement(scope, false);
    const members = ts.isFunctionLike(scope) ? scope.parameters : isScope ? childrenOf(ts, scope) : [];
    for (const member of members) {
      const found = declaredIn(ts, member, name.text);
      if (found) return found;
    }
  }
  return undefined;
}

function keyOf(ts: TypeScript, name: ts.Node): string | undefined {
  return ts.isIdentifier(name) || ts.isStringLiteralLike(name) ? name.text : undefined;
}

function withChange(value: Value, [key, ...deeper]: string[], change: (old: Value) => Value): Value {
  if (key === undefined) return change(value);
  return { kind: "object", properties: new Map([[key, withChange(at(value, key), deeper, change)]]), rest: value };
}

/** Applies each `name.a.b = …` and `name.a.b.push(…)` in the scope. One in a branch may or may not happen. */
function afterChanges(reader: Reader, declaration: ts.Node, name: string, initial: Value): Value {
  const { ts } = reader;
  const owner = ts.findAncestor(
    declaration.parent,
    (it) => ts.isFunctionLike(it) || ts.isBlock(it) || ts.isSourceFile(it),
  );
  const scope = owner && ts.isFunctionLike(owner) && "body" in owner ? owner.body : owner;
  let value = initial;
  for (const use of scope ? nodesIn(ts, scope, true) : []) {
    if (!ts.isIdentifier(use) || use.text !== name || declarationOf(ts, use) !== declaration) continue;
    const path: string[] = [];
    let target: ts.Node = use;
    for (; ts.isPropertyAccessExpression(target.parent) && target.parent.expression === target; target = target.parent)
      path.push(target.parent.name.text);
    const { parent } = target;
    const isCertain =
      ts.findAncestor(parent, ts.isStatement)?.parent === scope && ts.isExpressionStatement(parent.parent);
    const orElse = (old: Value, given: Value): Value => (isCertain ? given : either([old, given]));
    if (
      ts.isBinaryExpression(parent) &&
      parent.left === target &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
    ) {
      // What is assigned often builds on the variable as it was.
      reader.values.set(declaration, value);
      value = withChange(value, path, (old) => orElse(old, valueOf(reader, parent.right)));
    } else if (
      ts.isCallExpression(parent) &&
      parent.expression === target &&
      /^(?:push|unshift)$/.test(path.pop() ?? "")
    )
      value = withChange(value, path, (old) =>
        list([old, ...parent.arguments.map((it) => orElse(NOTHING, valueOf(reader, it)))]),
      );
  }
  return value;
}

function importedBy(reader: Reader, node: ts.Node, specifier: ts.Expression | undefined): Value {
  const name = specifier && literalOf(valueOf(reader, specifier));
  return typeof name === "string" ? reader.importModule(name, node.getSourceFile().fileName) : UNKNOWN;
}

/** A CommonJS module is its own default export. */
export function defaultOf(module: Value): Value {
  return module.kind === "object" ? (module.properties.get("default") ?? module) : module;
}

function declaredValue(reader: Reader, node: ts.Node): Value | undefined {
  const { ts } = reader;
  const module = (): Value => importedBy(reader, node, ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier);
  const member = (from: Value, key: string | undefined): Value =>
    key === "default" ? defaultOf(from) : key === undefined ? UNKNOWN : at(from, key);
  if (ts.isImportClause(node)) return defaultOf(module());
  if (ts.isNamespaceImport(node)) return module();
  if (ts.isImportSpecifier(node)) return member(module(), (node.propertyName ?? node.name).text);
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference))
    return importedBy(reader, node, node.moduleReference.expression);
  if (ts.isBindingElement(node))
    return ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken
      ? member(valueOf(reader, node.parent.parent), keyOf(ts, node.propertyName ?? node.name))
      : UNKNOWN;
  if (!ts.isVariableDeclaration(node) && !ts.isParameter(node)) return undefined;
  const initial = ts.isVariableDeclaration(node) && node.initializer ? valueOf(reader, node.initializer) : UNKNOWN;
  return ts.isIdentifier(node.name) ? afterChanges(reader, node, node.name.text, initial) : initial;
}

function objectValue(reader: Reader, node: ts.ObjectLiteralExpression): Value {
  const { ts } = reader;
  const properties = new Map<string, Value>();
  let rest = NOTHING;
  for (const member of node.properties) {
    if (ts.isSpreadAssignment(member)) {
      const spread = valueOf(reader, member.expression);
      if (spread.kind === "object") for (const [key, value] of spread.properties) properties.set(key, value);
      const others = spread.kind === "object" ? spread.rest : spread;
      if (others !== NOTHING) rest = rest === NOTHING ? others : list([rest, others]);
      continue;
    }
    const source = ts.isPropertyAssignment(member)
      ? member.initializer
      : ts.isShorthandPropertyAssignment(member)
        ? member.name
        : member;
    // A computed key is kept under its text, so that a search of the whole object still finds its value.
    properties.set(keyOf(ts, member.name) ?? member.name.getText(), valueOf(reader, source));
  }
  return { kind: "object", properties, rest };
}

function callValue(reader: Reader, node: ts.CallExpression | ts.NewExpression): Value {
  const { ts } = reader;
  const { expression: callee, arguments: given = [] } = node;
  const args = given.map((it) => valueOf(reader, it));
  const text = callee.getText();
  if (text === "require" || text === "import") return importedBy(reader, node, given[0]);
  if (/^(?:require|import\.meta)\.resolve$|^fileURLToPath$|^Object\.freeze$/.test(text)) return args[0] ?? UNKNOWN;
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "concat")
    return list([valueOf(reader, callee.expression), ...args]);
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "filter" && given[0]?.getText() === "Boolean")
    return valueOf(reader, callee.expression);
  const value = valueOf(reader, callee);
  if (value.kind !== "import") return value.kind === "literal" ? UNKNOWN : value;
  const declaration = ts.isIdentifier(callee) ? declarationOf(ts, callee) : undefined;
  // A function of the config's own already stands for what it returns.
  const source = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  if (value.args && (given.length === 0 || ts.isFunctionLike(source))) return value;
  // A default export has only the name that it was imported under.
  return { ...value, path: value.path.length === 0 || value.args ? [...value.path, text] : value.path, args };
}

function computeValue(reader: Reader, node: ts.Node): Value {
  const { ts } = reader;
  const of = (part: ts.Node | undefined): Value => (part ? valueOf(reader, part) : NOTHING);
  if (ts.isStringLiteralLike(node)) return { kind: "literal", value: node.text };
  if (ts.isNumericLiteral(node)) return { kind: "literal", value: Number(node.text) };
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return { kind: "literal", value: node.kind === ts.SyntaxKind.TrueKeyword };
  if (node.kind === ts.SyntaxKind.NullKeyword || ts.isRegularExpressionLiteral(node)) return NOTHING;
  if (ts.isIdentifier(node)) {
    const declaration = declarationOf(ts, node);
    return declaration ? of(declaration) : node.text === "undefined" ? NOTHING : UNKNOWN;
  }
  if (ts.isArrayLiteralExpression(node)) return list(node.elements.map(of));
  if (ts.isObjectLiteralExpression(node)) return objectValue(reader, node);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return callValue(reader, node);
  if (ts.isPropertyAccessExpression(node))
    return node.name.text === "default" ? defaultOf(of(node.expression)) : at(of(node.expression), node.name.text);
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression))
    return at(of(node.expression), node.argumentExpression.text);
  if (ts.isConditionalExpression(node)) return either([of(node.whenTrue), of(node.whenFalse)]);
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (operator === "&&") return either([NOTHING, of(node.right)]);
    return operator === "||" || operator === "??" ? either([of(node.left), of(node.right)]) : UNKNOWN;
  }
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isSpreadElement(node);
  if (isWrapper) return of(node.expression);
  if (ts.isFunctionLike(node) && "body" in node && node.body)
    return ts.isBlock(node.body)
      ? either(
          nodesIn(ts, node.body, false)
            .filter(ts.isReturnStatement)
            .map(({ expression }) => of(expression)),
        )
      : of(node.body);
  return declaredValue(reader, node) ?? UNKNOWN;
}

export function valueOf(reader: Reader, node: ts.Node): Value {
  const known = reader.values.get(node);
  if (known) return known;
  reader.values.set(node, UNKNOWN);
  const value = computeValue(reader, node);
  reader.values.set(node, value);
  return value;
}
