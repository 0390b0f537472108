// The type of a declaration inside a `try`, for code outside it. A `var` belongs to the whole function, so it can carry one out.
import type ts from "typescript";
import { isUsing } from "../../syntax/declarations";
import { isAnonymous, type Code } from "./code";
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

/** The `var` that takes the first value of a variable with no written type, and so infers one for it. */
export function firstValueOf(lowering: Lowering, name: ts.Identifier): string | undefined {
  const { ts, hasTypes } = lowering;
  const declaration = name.parent;
  if (!hasTypes || !ts.isVariableDeclaration(declaration) || declaration.type || !declaration.initializer)
    return undefined;
  const isPlain = !isUsing(ts, declaration.parent) && !isAnonymous(ts, declaration.initializer);
  return isPlain && !lowering.guards.byStatement.get(declaration.parent.parent)?.handle
    ? carrierOf(lowering, name)
    : undefined;
}
