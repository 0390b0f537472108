// Most calls start no obligation, which the name of what they call, or where its result's type is declared, shows.
import type ts from "typescript";
import { oncePerMarkIndex, perName, perNode, type ProgramContext } from "../context";
import { DISPOSABLE, PRESETS } from "../presets/list";
import { configuredIn, presetsIn } from "../specs/entries";
import { tearsDown } from "../specs/guesses";
import { isOwn } from "../specs/origins";
import { hasOwnDisposers, mayGiveOwedValue } from "../specs/owed-types";
import { byLastNameOf } from "../specs/specifiers";
import { calleeOf, lastNameOf, nameOf, type Invocation } from "../syntax/expressions";
import { subjectOf } from "../syntax/holders";
import { fileMayHoldGuards, nodesOf } from "../syntax/nodes";
import { declarationCalledBy, resultOf, signatureOf } from "../types/calls";
import { oncePerProgram } from "../types/checking";
import { declaredNamesOf, symbolsMadeBy, symbolsNaming } from "../types/shapes";
import { declarationsOf } from "../types/symbols";
import { mayHold } from "./inventory";
import { isAmongNames, namesLeadingTo } from "./names";
import { shortcut } from "./shortcut";
import { ownSourcesOf } from "./takers";

const namesInEntries = oncePerMarkIndex((context: ProgramContext) => {
  const keys = [configuredIn(context), presetsIn(context)].flatMap(({ mustConsume }) => [
    ...byLastNameOf(mustConsume).keys(),
  ]);
  return {
    exact: new Set(keys.map((key) => key.replace("new ", ""))),
    prefixes: keys.flatMap((key) => (key.endsWith("*") ? [key.slice(0, -1)] : [])),
  };
});

/** Whether a type may be marked, so that a call of any name could give one. */
const mayMarkTypes = oncePerMarkIndex((context: ProgramContext) => {
  const { mustConsume, presets } = context.options;
  const isBroad = (name: string): boolean => name === DISPOSABLE || !!PRESETS[name]?.whenNamed?.mustConsume;
  return mustConsume.length > 0 || presets.some(isBroad) || mayHold(context, "mustConsume");
});

export const mayHaveMarkedTypes = shortcut(mayMarkTypes);

export const mayHaveObligations = shortcut(
  (context) => mayMarkTypes(context) || presetsIn(context).mustConsume.length > 0 || hasOwnDisposers(context),
);

const namesOfStarts = oncePerProgram((context: ProgramContext) => {
  const { ts } = context;
  const disposers = hasOwnDisposers(context) ? ["dispose", "asyncDispose"] : [];
  const files = ownSourcesOf(context).map((file) => nodesOf(ts, file));
  const disposables = files
    .flatMap(({ identifiers }) => disposers.flatMap((name) => identifiers.get(name) ?? []))
    .flatMap((mention) =>
      ts.isComputedPropertyName(mention.parent.parent) ? mention.parent.parent.parent.parent : [],
    );
  const owners = files.flatMap(({ classes }) =>
    classes.filter((it) => it.members.some((member) => tearsDown(nameOf(ts, member)))),
  );
  return namesLeadingTo(context, {
    spelt: namesInEntries(context).exact,
    declarations: [...disposables.filter(ts.isClassLike), ...owners],
    results: disposables.filter(ts.isObjectLiteralExpression),
    givesValue: (call) => mayGiveOwedValue(context, call),
  });
});

const isNameOfEntry = perName((context, name) => {
  const { exact, prefixes } = namesInEntries(context);
  return exact.has(name) || prefixes.some((prefix) => name.startsWith(prefix));
});

function makesNamedClass(context: ProgramContext, call: ts.NewExpression): boolean {
  const signature = context.shortcuts === "types" ? signatureOf(context, call) : undefined;
  const made = signature ? symbolsNaming(context, resultOf(signature)) : symbolsMadeBy(context, call);
  return made.some((symbol) => declaredNamesOf(context, symbol).some((name) => isNameOfEntry(context, name ?? "")));
}

function makesOwner(context: ProgramContext, call: ts.NewExpression): boolean {
  const mayOwn = (it: ts.Node): boolean =>
    context.ts.isClassLike(it) &&
    isOwn(context, it) &&
    (!!it.heritageClauses || it.members.some((member) => tearsDown(nameOf(context.ts, member))));
  return symbolsMadeBy(context, call).flatMap(declarationsOf).some(mayOwn);
}

/** Nothing for a function of the project, whose result tells. */
const isNamedByEntry = perNode((context: ProgramContext, declaration: ts.Node) =>
  isOwn(context, declaration) ? undefined : isNameOfEntry(context, subjectOf(context.ts, declaration)),
);

export const mayStartObligation = shortcut((context, call: Invocation) => {
  const { ts } = context;
  if (mayMarkTypes(context)) return true;
  const name = lastNameOf(ts, calleeOf(ts, call));
  if (isNameOfEntry(context, name ?? "")) return true;
  if (ts.isNewExpression(call))
    return hasOwnDisposers(context) || makesNamedClass(context, call) || makesOwner(context, call);
  if (context.shortcuts === "names")
    return name !== undefined && isAmongNames(ts, namesOfStarts(context), calleeOf(ts, call), name);
  const declaration = declarationCalledBy(context, call);
  return declaration && (isNamedByEntry(context, declaration) ?? mayGiveOwedValue(context, call));
});

/** Whether `call` may first run after another of `others`. Only a guard, or the header of a loop or a `switch`, runs out of order. */
export const mayRunAfter = shortcut(({ ts }, call: ts.Node, others: ReadonlySet<ts.Node>) => {
  const reorders = (it: ts.Node): boolean =>
    ts.isIterationStatement(it, false) || ts.isSwitchStatement(it) || ts.isBindingElement(it);
  return (
    [...others].some((it) => it !== call && it.pos < call.end) ||
    fileMayHoldGuards(ts, call.getSourceFile()) ||
    !!ts.findAncestor(call, reorders)
  );
});
