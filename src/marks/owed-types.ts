// Which results could be owed at all. A helper's body is read only for those, so that findings depend on few bodies.
import type ts from "typescript";
import type { Ways } from "../options/specifier";
import { DISPOSABLE } from "../presets/list";
import type { Invocation } from "../syntax/expressions";
import { isTypeDeclaration } from "../syntax/holders";
import { namesAndReason, tagsOf } from "../syntax/tags";
import { isLib, resultOf, signatureOf } from "../types/calls";
import { oncePerProgram } from "../types/checking";
import { DISPOSERS, hasMember } from "../types/members";
import { isCallable, membersOfIntersection, settledChoicesOf, symbolsNaming } from "../types/shapes";
import { declarationsOf } from "../types/symbols";
import { configuredIn, presetsIn } from "./entries";
import type { Marks } from "./marks";
import { isOwn } from "./origins";
import { finishersBeside, taggedDeclaration } from "./tag-targets";

const finishersIn = oncePerProgram((marks: Marks) => {
  const { ts, program } = marks;
  const tags = program
    .getSourceFiles()
    .flatMap((file) =>
      (file.isDeclarationFile && isLib(marks, file)) || !/must[-_]*consume/i.test(file.text)
        ? []
        : tagsOf(ts, file).all,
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

/** Whether the result of `call` has a type that a marked function, or the making of a disposable class, may give. */
export function mayGiveOwedValue(marks: Marks, call: Invocation): boolean {
  const { isAuthored, methods, hasCalled, hasPlain } = finishersIn(marks);
  const signature = signatureOf(marks, call);
  return (signature ? settledChoicesOf(marks, resultOf(signature)) : []).some((type) => {
    if (hasPlain || (hasCalled && isCallable(type))) return true;
    const declarations = [type, ...membersOfIntersection(type)]
      .flatMap((it) => symbolsNaming(marks, it))
      .flatMap(declarationsOf);
    const isForeign = declarations.some((it) => !isOwn(marks, it) && !isLib(marks, it));
    if ((isForeign || isAuthored) && methods.some((name) => hasMember(type, name))) return true;
    return (
      (isForeign
        ? marks.options.presets.includes(DISPOSABLE)
        : declarations.some((it) => mayBeDisposable(marks, it))) && DISPOSERS.some((name) => hasMember(type, name))
    );
  });
}

function mayBeDisposable(marks: Marks, declaration: ts.Node): boolean {
  const { ts } = marks;
  if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return false;
  const members: readonly (ts.ClassElement | ts.TypeElement)[] = declaration.members;
  return (
    isOwn(marks, declaration) &&
    (!!declaration.heritageClauses || members.some(({ name }) => name && ts.isComputedPropertyName(name)))
  );
}
