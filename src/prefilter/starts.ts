// Most calls start no duty, which the name of what they call, or where its result's type is declared, shows.
import type ts from "typescript";
import { oncePerLayout, perName, perNode, type Marks } from "../context";
import { DISPOSABLE, PRESETS } from "../presets/list";
import { configuredIn, presetsIn } from "../specs/entries";
import { isOwn } from "../specs/origins";
import { hasOwnDisposers, mayGiveOwedValue } from "../specs/owed-types";
import { byLastNameOf } from "../specs/specifiers";
import { calleeOf, lastNameOf, type Invocation } from "../syntax/expressions";
import { subjectOf } from "../syntax/holders";
import { fileMayHoldGuards, nodesOf } from "../syntax/nodes";
import { declarationCalledBy, resultOf, signatureOf } from "../types/calls";
import { oncePerProgram } from "../types/checking";
import { declaredNamesOf, symbolsMadeBy, symbolsNaming } from "../types/shapes";
import { mayHold } from "./inventory";
import { isAmongNames, namesLeadingTo } from "./names";
import { shortcut } from "./shortcut";
import { ownSourcesOf } from "./takers";

const namesInEntries = oncePerLayout((marks: Marks) => {
  const keys = [configuredIn(marks), presetsIn(marks)].flatMap(({ mustConsume }) => [
    ...byLastNameOf(mustConsume).keys(),
  ]);
  return {
    exact: new Set(keys.map((key) => key.replace("new ", ""))),
    prefixes: keys.flatMap((key) => (key.endsWith("*") ? [key.slice(0, -1)] : [])),
  };
});

/** Whether a type may be marked, so that a call of any name could give one. */
const mayMarkTypes = oncePerLayout((marks: Marks) => {
  const { mustConsume, presets } = marks.options;
  const isBroad = (name: string): boolean => name === DISPOSABLE || !!PRESETS[name]?.whenNamed?.mustConsume;
  return mustConsume.length > 0 || presets.some(isBroad) || mayHold(marks, "mustConsume");
});

export const mayHaveMarkedTypes = shortcut(mayMarkTypes);

export const mayHaveDuties = shortcut(
  (marks) => mayMarkTypes(marks) || presetsIn(marks).mustConsume.length > 0 || hasOwnDisposers(marks),
);

const namesOfStarts = oncePerProgram((marks: Marks) => {
  const { ts } = marks;
  const disposers = hasOwnDisposers(marks) ? ["dispose", "asyncDispose"] : [];
  const classes = ownSourcesOf(marks)
    .flatMap((file) => disposers.flatMap((name) => nodesOf(ts, file).identifiers.get(name) ?? []))
    .flatMap((mention) =>
      ts.isComputedPropertyName(mention.parent.parent) ? [mention.parent.parent.parent.parent] : [],
    );
  return namesLeadingTo(marks, {
    spelt: namesInEntries(marks).exact,
    declarations: classes,
    givesValue: (call) => mayGiveOwedValue(marks, call),
  });
});

const isNameOfEntry = perName((marks, name) => {
  const { exact, prefixes } = namesInEntries(marks);
  return exact.has(name) || prefixes.some((prefix) => name.startsWith(prefix));
});

function makesNamedClass(marks: Marks, call: ts.NewExpression): boolean {
  const signature = marks.shortcuts === "types" ? signatureOf(marks, call) : undefined;
  const made = signature ? symbolsNaming(marks, resultOf(signature)) : symbolsMadeBy(marks, call);
  return made.some((symbol) => declaredNamesOf(marks, symbol).some((name) => isNameOfEntry(marks, name ?? "")));
}

/** Nothing for a function of the project, whose result tells. */
const isNamedByEntry = perNode((marks: Marks, declaration: ts.Node) =>
  isOwn(marks, declaration) ? undefined : isNameOfEntry(marks, subjectOf(marks.ts, declaration)),
);

export const mayStartDuty = shortcut((marks, call: Invocation) => {
  const { ts } = marks;
  if (mayMarkTypes(marks)) return true;
  const name = lastNameOf(ts, calleeOf(ts, call));
  if (isNameOfEntry(marks, name ?? "")) return true;
  if (ts.isNewExpression(call)) return hasOwnDisposers(marks) || makesNamedClass(marks, call);
  if (marks.shortcuts === "names")
    return name !== undefined && isAmongNames(ts, namesOfStarts(marks), calleeOf(ts, call), name);
  const declaration = declarationCalledBy(marks, call);
  return declaration && (isNamedByEntry(marks, declaration) ?? mayGiveOwedValue(marks, call));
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
