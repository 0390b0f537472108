// Which results could be owed at all. A helper's body is read only for those, so that findings depend on few bodies.
import type ts from "typescript";
import { oncePerLayout, type Marks } from "../context";
import type { Ways } from "../options/specifier";
import { DISPOSABLE } from "../presets/list";
import type { Invocation } from "../syntax/expressions";
import { mayNameDisposer } from "../syntax/hints";
import { isTypeDeclaration } from "../syntax/holders";
import { namesAndReason, tagsOf } from "../syntax/tags";
import { isLib, resultOf, signatureOf } from "../types/calls";
import { perProgram } from "../types/checking";
import { DISPOSERS, hasMember } from "../types/members";
import { declarationsOfType, isCallable, membersOfIntersection, settledChoicesOf } from "../types/shapes";
import { configuredIn, presetsIn } from "./entries";
import { filesByHint, isOwn } from "./origins";
import { finishersBeside, taggedDeclaration } from "./tag-targets";

const finishersIn = oncePerLayout((marks: Marks) => {
  const { ts, program } = marks;
  // Of a library's file, the list of a native program has only the name and the text.
  const tags = (filesByHint(marks).get("mustConsume") ?? []).flatMap(
    (file) => tagsOf(ts, program.getSourceFile(file.fileName) ?? file).all,
  );
  const tagged = tags.flatMap((tag): Ways[] => {
    const declaration = tag.name === "mustConsume" && tag.target && taggedDeclaration(ts, tag.target);
    if (!declaration || isTypeDeclaration(ts, declaration)) return [];
    const { names } = namesAndReason(tag);
    return [{ by: names, byFunction: finishersBeside(ts, declaration).filter((name) => names.includes(name)) }];
  });
  const authored: Ways[] = [...tagged, ...configuredIn(marks).mustConsume];
  const all: Ways[] = [...authored, ...presetsIn(marks).mustConsume];
  return {
    isAuthored: authored.length > 0,
    methods: [...new Set(all.flatMap(({ by = [] }) => by))],
    hasCalled: all.some(({ by = [], byFunction = [] }) => by.length + byFunction.length === 0),
    hasPlain: authored.some(({ byFunction = [] }) => byFunction.length > 0),
  };
});

const mayBeOwed = perProgram((marks: Marks, result: ts.Type): boolean => {
  const { isAuthored, methods, hasCalled, hasPlain } = finishersIn(marks);
  return settledChoicesOf(marks, result).some((type) => {
    if (hasPlain || (hasCalled && isCallable(type))) return true;
    const declarations = [type, ...membersOfIntersection(type)].flatMap((it) => declarationsOfType(marks, it));
    const isForeign = declarations.some((it) => !isOwn(marks, it) && !isLib(marks, it));
    if ((isForeign || isAuthored) && methods.some((name) => hasMember(type, name))) return true;
    const mayDispose = isForeign ? marks.options.presets.includes(DISPOSABLE) : hasOwnDisposers(marks);
    return mayDispose && DISPOSERS.some((name) => hasMember(type, name));
  });
});

/** Whether the result of `call` has a type that a marked function, or the making of a disposable class, may give. */
export function mayGiveOwedValue(marks: Marks, call: Invocation): boolean {
  const signature = signatureOf(marks, call);
  return !!signature && !!mayBeOwed(marks, resultOf(signature));
}

export const hasOwnDisposers = oncePerLayout((marks: Marks) =>
  marks.program.getSourceFiles().some((file) => isOwn(marks, file) && mayNameDisposer(marks.ts, file)),
);
