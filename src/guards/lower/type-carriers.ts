// The type of a declaration inside a `try`, for code outside it. A `var` belongs to the whole function, so it can carry one out.
import type ts from "typescript";
import { isUsing } from "../../syntax/declarations";
import type { TypeScript } from "../../syntax/typescript";
import { someBelow } from "../../syntax/walk";
import type { Code } from "./code";
import { typed, type Lowering } from "./lowering";

function carrierOf(lowering: Lowering, name: ts.Identifier): string {
  return lowering.nameFor(name, `${name.text}Type`);
}

/** Goes before the declaration of `name`, where its type is not narrowed yet. */
export function declareCarrier(lowering: Lowering, name: ts.Identifier): Code {
  return typed(lowering, `var ${carrierOf(lowering, name)}!: typeof ${name.text};`);
}

export function carriedType(lowering: Lowering, name: ts.Identifier): string {
  return `typeof ${carrierOf(lowering, name)}`;
}

/** `type alias = …` for the instances of the class `name`; nothing for another kind of name. */
export function declareInstanceType(lowering: Lowering, name: ts.Identifier, alias: string): Code {
  const { parent } = name;
  if (!lowering.ts.isClassDeclaration(parent)) return "";
  const parameters = parent.typeParameters ?? [];
  if (parameters.length === 0) return `type ${alias} = (${carriedType(lowering, name)})["prototype"];`;
  const declared = parameters.map((it) => it.getText().replace(/^(?:(?:const|in|out)\s+)+/, "")).join(", ");
  const given = parameters.map((it) => it.name.text).join(", ");
  return `type ${alias}<${declared}> = InstanceType<${carriedType(lowering, name)}<${given}>>;`;
}

/** The compiler gives such a variable the type of what it is assigned later, which no other variable can carry. */
function evolves(ts: TypeScript, value: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(value)) return value.elements.length === 0;
  return value.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(value) && value.text === "undefined");
}

/** Whether the pattern does the same when it declares other names. Only a literal default is sure to. */
function isRenamable(ts: TypeScript, pattern: ts.BindingName): boolean {
  const isSimple = (value: ts.Node): boolean =>
    !ts.isIdentifier(value) &&
    !ts.isFunctionLike(value) &&
    !ts.isClassLike(value) &&
    !ts.forEachChild(value, (it) => !isSimple(it));
  return !someBelow(
    ts,
    pattern,
    (it) => ts.isComputedPropertyName(it) || (ts.isBindingElement(it) && !!it.initializer && !isSimple(it.initializer)),
  );
}

/** The `var` that is declared in the place of a variable, with its type or its first value, and so has its type. */
export function firstValueOf(lowering: Lowering, name: ts.Identifier): string | undefined {
  const { ts, hasTypes } = lowering;
  let declaration = name.parent;
  while (ts.isBindingElement(declaration)) declaration = declaration.parent.parent;
  if (!hasTypes || !ts.isVariableDeclaration(declaration)) return undefined;
  const { type, initializer, parent: list } = declaration;
  if (isUsing(ts, list) || lowering.guards.byStatement.get(list.parent)?.handle) return undefined;
  const hasType = !!type || (!!initializer && !evolves(ts, initializer));
  return hasType && isRenamable(ts, declaration.name) ? carrierOf(lowering, name) : undefined;
}
