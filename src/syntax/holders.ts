import type ts from "typescript";
import { isInlineFunction, isPlainAssignment, isWrapper, nameOf, withWrappers } from "./expressions";
import { locationOf, type Location, type TypeScript } from "./typescript";

/** The variable, property or parameter that a function, or a function type, is written as the value or type of. */
export function holderOf(ts: TypeScript, declaration: ts.Node): ts.Node | undefined {
  let node = ts.isCallSignatureDeclaration(declaration) ? declaration.parent : declaration;
  if (isInlineFunction(ts, node) || ts.isClassExpression(node)) node = withWrappers(ts, node);
  else if (!ts.isTypeNode(node)) return undefined;
  while (ts.isParenthesizedTypeNode(node.parent) || ts.isUnionTypeNode(node.parent)) node = node.parent;
  const { parent } = node;
  const holds =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertySignature(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isParameter(parent) ||
    ts.isExportAssignment(parent) ||
    isPlainAssignment(ts, parent);
  return holds ? parent : undefined;
}

export function isTypeDeclaration(ts: TypeScript, node: ts.Node): boolean {
  return (
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}

/** The class, interface, or named literal that `declaration` is a member of. */
export function containerOf(ts: TypeScript, declaration: ts.Node): ts.Node | undefined {
  let container =
    ts.isParameter(declaration) && ts.isParameterPropertyDeclaration(declaration, declaration.parent)
      ? declaration.parent.parent
      : declaration.parent;
  if (ts.isClassLike(container) || ts.isInterfaceDeclaration(container)) return container;
  if (!ts.isTypeLiteralNode(container) && !ts.isObjectLiteralExpression(container)) return undefined;
  do container = container.parent;
  while (
    isWrapper(ts, container) ||
    ts.isUnionTypeNode(container) ||
    ts.isIntersectionTypeNode(container) ||
    ts.isParenthesizedTypeNode(container)
  );
  return container;
}

export function isProperty(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isParameter(node)) return ts.isParameterPropertyDeclaration(node, node.parent);
  return (
    ts.isPropertyDeclaration(node) ||
    ts.isPropertySignature(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isShorthandPropertyAssignment(node) ||
    ts.isNamedTupleMember(node)
  );
}

export function subjectOf(ts: TypeScript, declaration: ts.Node): string {
  if (ts.isSourceFile(declaration)) return declaration.fileName.split("/").at(-1) ?? "";
  const named = ts.isVariableStatement(declaration) ? declaration.declarationList.declarations[0] : undefined;
  return nameOf(ts, named ?? declaration) ?? nameOf(ts, holderOf(ts, declaration) ?? declaration.parent) ?? "function";
}

export function nameLocationOf(declaration: ts.Node): Location {
  // A `name`, where a declaration has one, is a node.
  return locationOf((declaration as { name?: ts.Node }).name ?? declaration);
}

/** The parameter of `owner` that the argument at `index` goes to. */
export function parameterAt(
  ts: TypeScript,
  owner: ts.SignatureDeclaration,
  index: number,
): ts.ParameterDeclaration | undefined {
  const parameters = owner.parameters.filter((parameter) => nameOf(ts, parameter) !== "this");
  return parameters[index] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
}
