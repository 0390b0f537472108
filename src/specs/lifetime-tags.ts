// The entries that the tags of lifetimes stand for. They follow from the text alone, so a declaration file says the same.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { LifetimeSpecifier, Specifier, StopSpecifier } from "../options/specifier";
import { returnedBy } from "../syntax/discards";
import { nameOf, unwrap } from "../syntax/expressions";
import { containerOf } from "../syntax/holders";
import type { TagName } from "../syntax/tag-names";
import { findTag, namesAndReason, tagsOf } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
import { filesByHint } from "./origins";
import { functionsBeside, taggedDeclaration } from "./tag-targets";

export interface FromTag {
  source: string;
  tag: TagName;
}

/** The function that a declaration is, or is written to hold. */
export function writtenFunctionOf(ts: TypeScript, declaration: ts.Node): ts.SignatureDeclaration | undefined {
  const value = ts.hasOnlyExpressionInitializer(declaration) ? declaration.initializer : undefined;
  const isTyped =
    ts.isVariableDeclaration(declaration) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertySignature(declaration) ||
    ts.isParameter(declaration);
  return [declaration, value && unwrap(ts, value), isTyped ? declaration.type : undefined]
    .filter((it) => !!it)
    .find(ts.isFunctionLike);
}

function parametersOf(ts: TypeScript, declaration: ts.Node): ts.ParameterDeclaration[] {
  return writtenFunctionOf(ts, declaration)?.parameters.filter((it) => nameOf(ts, it) !== "this") ?? [];
}

function givesNoHandle(ts: TypeScript, code: ts.SignatureDeclaration): boolean {
  const { VoidKeyword, ThisType, ThisKeyword } = ts.SyntaxKind;
  if (code.type) return code.type.kind === VoidKeyword || code.type.kind === ThisType;
  return "body" in code && !!code.body && returnedBy(ts, code).every(({ kind }) => kind === ThisKeyword);
}

/** The place of the handler, if `remover` takes it away again, and not something that `adder` gives. */
function handlerOf(ts: TypeScript, adder: ts.Node, remover: ts.Node | undefined): number | undefined {
  const [code, parameters] = [writtenFunctionOf(ts, adder), parametersOf(ts, adder)];
  const others = remover ? parametersOf(ts, remover) : [];
  const isShared = (it: ts.ParameterDeclaration, index: number): boolean =>
    nameOf(ts, it) === others[index]?.name.getText() ||
    (!!writtenFunctionOf(ts, it) && it.type?.getText() === others[index]?.type?.getText());
  const callback = parameters.findIndex((it) => writtenFunctionOf(ts, it));
  // After an event and a handler come only options.
  const index = callback >= 0 ? callback : Math.min(parameters.length - 1, 1);
  const handler = parameters[index];
  return code && handler && (givesNoHandle(ts, code) || isShared(handler, index)) ? index : undefined;
}

/** How a `@mustStop` that has these names is stopped. */
export function stopKeysOf(ts: TypeScript, declaration: ts.Node, names: string[]): Partial<StopSpecifier> {
  if (names.length === 0) return {};
  const beside = functionsBeside(ts, declaration).filter((it) => names.includes(nameOf(ts, it) ?? ""));
  const handler = ts.isConstructorDeclaration(declaration) ? undefined : handlerOf(ts, declaration, beside[0]);
  if (handler !== undefined) return { removedBy: names, handler };
  const byFunction = beside.flatMap((it) => nameOf(ts, it) ?? []);
  return { by: names.filter((name) => !byFunction.includes(name)), byFunction };
}

function specifierOf(ts: TypeScript, declaration: ts.Node): Specifier | undefined {
  const container = containerOf(ts, declaration);
  const [outer, own] = [container && nameOf(ts, container), nameOf(ts, declaration)];
  const name = ts.isConstructorDeclaration(declaration)
    ? outer && `new ${outer}`
    : own && (container ? `${outer ?? "*"}.${own}` : own);
  return name ? { from: "file", path: declaration.getSourceFile().fileName, name } : undefined;
}

function declarationsWith(
  context: ProgramContext,
  name: TagName,
): { declaration: ts.Node; names: string[]; reason: string | undefined }[] {
  const { ts, program } = context;
  // Of a library's file, the list of a native program has only the name and the text.
  const files = (filesByHint(context).get(name) ?? []).map((it) => program.getSourceFile(it.fileName) ?? it);
  return files.flatMap((file) =>
    [...tagsOf(ts, file).byTarget].flatMap(([target, tags]) =>
      tags
        .filter((tag) => tag.name === name)
        .map((tag) => ({ declaration: taggedDeclaration(ts, target), ...namesAndReason(tag) })),
    ),
  );
}

export function taggedStops(context: ProgramContext): (StopSpecifier & FromTag)[] {
  const { ts } = context;
  return (["mustStop", "mustConsume"] as const).flatMap((tag) =>
    declarationsWith(context, tag).flatMap(({ declaration, names, reason }) => {
      const counts = tag === "mustStop" || names.length === 0;
      const specifier = counts && writtenFunctionOf(ts, declaration) && specifierOf(ts, declaration);
      const keys = { ...stopKeysOf(ts, declaration, names), ...(reason && { reason }) };
      return specifier ? { ...specifier, ...keys, source: `@${tag}`, tag } : [];
    }),
  );
}

/** The keys for the parameters that the tags on a hook name. */
function hookKeysOf(ts: TypeScript, declaration: ts.Node): Partial<LifetimeSpecifier> {
  const parameters = parametersOf(ts, declaration);
  const [setUp = -1, tearDown = -1] = (["runsAtSetUp", "runsAtTearDown"] as const).map((name) => {
    const tag = findTag(ts, declaration, name);
    return parameters.findIndex((it) => tag && it.name.getText() === namesAndReason(tag).names[0]);
  });
  const result = parameters[setUp] && writtenFunctionOf(ts, parameters[setUp])?.type;
  return {
    ...(setUp >= 0 && { setUp, returnsTearDown: result?.kind !== ts.SyntaxKind.VoidKeyword }),
    ...(tearDown >= 0 && { tearDown }),
  };
}

/** The members of a class that have a `@runsAtTearDown` which names no parameter. */
function tearDownMethodsOf(ts: TypeScript, { members }: ts.ClassLikeDeclaration): string[] {
  return members.flatMap((member) => {
    const tag = findTag(ts, member, "runsAtTearDown");
    return (tag && namesAndReason(tag).names.length === 0 && nameOf(ts, member)) || [];
  });
}

export function taggedLifetimes(context: ProgramContext): (LifetimeSpecifier & FromTag)[] {
  const { ts } = context;
  return (["runsAtSetUp", "runsAtTearDown"] as const).flatMap((tag) =>
    declarationsWith(context, tag).flatMap(({ declaration, names }) => {
      const { parent } = declaration;
      const isMethod = tag === "runsAtTearDown" && names.length === 0 && ts.isClassLike(parent);
      const keys = isMethod ? { tearDownMethods: tearDownMethodsOf(ts, parent) } : hookKeysOf(ts, declaration);
      const specifier = Object.keys(keys).length > 0 && specifierOf(ts, isMethod ? parent : declaration);
      return specifier ? { ...specifier, ...keys, source: `@${tag}`, tag } : [];
    }),
  );
}
