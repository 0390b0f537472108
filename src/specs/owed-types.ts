// Which results could be owed at all. A helper's body is read only for those, so that findings depend on few bodies.
import type ts from "typescript";
import { oncePerMarkIndex, type ProgramContext } from "../context";
import type { ConsumeKeys } from "../options/specifier";
import { DISPOSABLE } from "../presets/list";
import type { Invocation } from "../syntax/expressions";
import { mayNameDisposer } from "../syntax/hints";
import { isTypeDeclaration } from "../syntax/holders";
import { namesAndReason, tagsOf } from "../syntax/tags";
import { isLib, resultOf, signatureOf } from "../types/calls";
import { perProgram } from "../types/checking";
import { DISPOSERS, hasMember, membersOf } from "../types/members";
import { declarationsOfType, isCallable, isTuple, membersOfIntersection, settledChoicesOf } from "../types/shapes";
import { configuredIn, presetsIn } from "./entries";
import { TEAR_DOWNS } from "./guesses";
import { filesByHint, isOwn } from "./origins";
import { finishersBeside, taggedDeclaration } from "./tag-targets";

const finishersIn = oncePerMarkIndex((context: ProgramContext) => {
  const { ts, program } = context;
  // Of a library's file, the list of a native program has only the name and the text.
  const tags = (filesByHint(context).get("mustConsume") ?? []).flatMap(
    (file) => tagsOf(ts, program.getSourceFile(file.fileName) ?? file).all,
  );
  const tagged = tags.flatMap((tag): ConsumeKeys[] => {
    const declaration = tag.name === "mustConsume" && tag.target && taggedDeclaration(ts, tag.target);
    if (!declaration || isTypeDeclaration(ts, declaration)) return [];
    const { names } = namesAndReason(tag);
    return [{ by: names, byFunction: finishersBeside(ts, declaration).filter((name) => names.includes(name)) }];
  });
  const authored: ConsumeKeys[] = [...tagged, ...configuredIn(context).mustConsume];
  const all: ConsumeKeys[] = [...authored, ...presetsIn(context).mustConsume];
  return {
    isAuthored: authored.length > 0,
    methods: [...new Set(all.flatMap(({ by = [] }) => by))],
    hasCalled: all.some(({ by = [], byFunction = [] }) => by.length + byFunction.length === 0),
    hasPlain: authored.some(({ byFunction = [] }) => byFunction.length > 0),
  };
});

/** Whether `type` is a class of the project with a method that is named like a tear-down. */
export function hasTearDown(context: ProgramContext, type: ts.Type): boolean {
  const isOwnClass = (it: ts.Node): boolean => context.ts.isClassLike(it) && isOwn(context, it);
  return declarationsOfType(context, type).some(isOwnClass) && TEAR_DOWNS.some((name) => hasMember(type, name));
}

const mayBeOwed = perProgram((context: ProgramContext, result: ts.Type): boolean => {
  const { isAuthored, methods, hasCalled, hasPlain } = finishersIn(context);
  return settledChoicesOf(context, result).some((type) => {
    if (hasPlain || (hasCalled && isCallable(type)) || hasTearDown(context, type)) return true;
    const declarations = [type, ...membersOfIntersection(type)].flatMap((it) => declarationsOfType(context, it));
    const isForeign = declarations.some((it) => !isOwn(context, it) && !isLib(context, it));
    if ((isForeign || isAuthored) && methods.some((name) => hasMember(type, name))) return true;
    const mayDispose = isForeign ? context.options.presets.includes(DISPOSABLE) : hasOwnDisposers(context);
    return mayDispose && DISPOSERS.some((name) => hasMember(type, name));
  });
});

/** The types of the parts of a tuple, or of a plain object whose type the project declares. */
function partsOf(context: ProgramContext, result: ts.Type): ts.Type[] {
  const isPlain = (it: ts.Node): boolean => isOwn(context, it) && !context.ts.isClassLike(it);
  return settledChoicesOf(context, result)
    .filter((type) => isTuple(context, type) || declarationsOfType(context, type).some(isPlain))
    .flatMap((type) => membersOf(context, type).map((member) => member.type()));
}

const mayBeOrHoldOwed = perProgram((context: ProgramContext, result: ts.Type): boolean =>
  [result, ...partsOf(context, result)].some((type) => mayBeOwed(context, type)),
);

/** Whether the result of `call` has a type that a marked function, or the making of a disposable class, may give. */
export function mayGiveOwedValue(context: ProgramContext, call: Invocation): boolean {
  const signature = signatureOf(context, call);
  return !!signature && !!mayBeOrHoldOwed(context, resultOf(signature));
}

export const hasOwnDisposers = oncePerMarkIndex((context: ProgramContext) =>
  context.program.getSourceFiles().some((file) => isOwn(context, file) && mayNameDisposer(context.ts, file)),
);
