// Most calls start no obligation, which the name of what they call, or where its result's type is declared, shows.
import type ts from "typescript";
import { oncePerMarkIndex, perName, perNode, type ProgramContext } from "../context";
import { DISPOSABLE, PRESETS } from "../presets/list";
import { configuredIn, presetsIn } from "../specs/entries";
import { tearsDown } from "../specs/guesses";
import { isOwn } from "../specs/origins";
import { hasOwnDisposers, hasTearDown, mayGiveOwedValue } from "../specs/owed-types";
import { markedValueOf, owedValueOf } from "../specs/owed-values";
import { byLastNameOf } from "../specs/specifiers";
import { returnedBy } from "../syntax/discards";
import { calleeOf, lastNameOf, nameOf, type Invocation } from "../syntax/expressions";
import { holderOf, subjectOf } from "../syntax/holders";
import { nodesOf } from "../syntax/nodes";
import { declarationCalledBy, resultOf, signatureOf } from "../types/calls";
import { oncePerProgram, perProgram } from "../types/checking";
import { signaturesOf } from "../types/declared";
import { declaredNamesOf, instanceTypeOf, symbolsMadeBy, symbolsNaming } from "../types/shapes";
import { declarationsOf } from "../types/symbols";
import { bindingOf, isUntraced } from "./aliases";
import { authoredMarksIn, authoredNamesIn, hasAuthoredMarks } from "./authored";
import { mayBeAmong, namesLeadingTo } from "./names";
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

/** Whether a preset is on that marks types, so that a call of any name could give one. */
const hasBroadPreset = oncePerMarkIndex(({ options }: ProgramContext) =>
  options.presets.some((name) => name === DISPOSABLE || !!PRESETS[name]?.whenNamed?.mustConsume),
);

export const mayHaveMarkedTypes = shortcut((context) => {
  const marks = authoredMarksIn(context);
  return hasBroadPreset(context) || !marks || marks.hasTypes;
});

export const mayHaveObligations = shortcut(
  (context) =>
    hasAuthoredMarks(context) ||
    presetsIn(context).mustConsume.length > 0 ||
    hasBroadPreset(context) ||
    hasOwnDisposers(context),
);

/** The functions of the project whose result has a marked type that is not written. */
function inferredGiversIn(context: ProgramContext, functions: ts.FunctionLikeDeclaration[]): ts.Node[] {
  const { ts } = context;
  const inferred = functions.filter(
    (it) => !it.type && (!ts.isExpression(it) || holderOf(ts, it)) && returnedBy(ts, it).length > 0,
  );
  const gives = (it: ts.Node): boolean =>
    signaturesOf(context, it).some((signature) => owedValueOf(context, resultOf(signature)));
  context.rehearse?.(inferred.map((it) => () => gives(it)));
  return inferred.filter(gives);
}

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
  const authored = [...(authoredNamesIn(context) || [])];
  const variables = files
    .flatMap(({ identifiers }) => authored.flatMap((name) => identifiers.get(name) ?? []))
    .flatMap((name) => bindingOf(ts, name)?.name.parent ?? []);
  const givers = mayHaveMarkedTypes(context)
    ? inferredGiversIn(
        context,
        files.flatMap(({ functions }) => functions),
      )
    : [];
  const callees = files.flatMap(({ invocations }) => invocations.map((call) => calleeOf(ts, call)));
  return namesLeadingTo(context, {
    spelt: [...namesInEntries(context).exact, ...authored],
    declarations: [...disposables.filter(ts.isClassLike), ...owners, ...new Set(variables), ...givers],
    results: disposables.filter(ts.isObjectLiteralExpression),
    callees: callees.filter((it) => isUntraced(context, it) || hasPrefixOfEntry(context, lastNameOf(ts, it) ?? "")),
    givesValue: (call) =>
      mayGiveOwedValue(context, call) || (hasAuthoredMarks(context) && !!markedValueOf(context, call)),
  });
});

function hasPrefixOfEntry(context: ProgramContext, name: string): boolean {
  return namesInEntries(context).prefixes.some((prefix) => name.startsWith(prefix));
}

const isNameOfEntry = perName(
  (context, name) => namesInEntries(context).exact.has(name) || hasPrefixOfEntry(context, name),
);

/** Whether an entry names the class, or it has a tear-down and so may own a value. */
const mayMakeOwed = perProgram((context: ProgramContext, made: ts.Symbol): boolean => {
  const isOwnClass = (it: ts.Node): boolean => context.ts.isClassLike(it) && isOwn(context, it);
  return (
    declaredNamesOf(context, made).some((name) => isNameOfEntry(context, name ?? "")) ||
    (declarationsOf(made).some(isOwnClass) && hasTearDown(context, instanceTypeOf(context, made)))
  );
});

function makesOwed(context: ProgramContext, call: ts.NewExpression): boolean {
  const signature = context.shortcuts === "types" ? signatureOf(context, call) : undefined;
  const made = signature ? symbolsNaming(context, resultOf(signature)) : symbolsMadeBy(context, call);
  return made.some((symbol) => mayMakeOwed(context, symbol));
}

/** Nothing for a function of the project, whose result tells. */
const isNamedByEntry = perNode((context: ProgramContext, declaration: ts.Node) =>
  isOwn(context, declaration) ? undefined : isNameOfEntry(context, subjectOf(context.ts, declaration)),
);

/** A checked program has the signature of each call at hand. Any other is asked only about a name that may lead to a mark. */
export const mayStartObligation = shortcut((context, call: Invocation) => {
  const { ts, shortcuts } = context;
  const isAuthored = hasAuthoredMarks(context);
  if (hasBroadPreset(context) || (isAuthored && (shortcuts === "types" || !authoredNamesIn(context)))) return true;
  const callee = calleeOf(ts, call);
  if (isNameOfEntry(context, lastNameOf(ts, callee) ?? "")) return true;
  const mayBeNamed = (): boolean => shortcuts === "types" || mayBeAmong(context, namesOfStarts(context), callee);
  if (isAuthored && mayBeNamed()) return true;
  if (ts.isNewExpression(call)) return hasOwnDisposers(context) || makesOwed(context, call);
  if (shortcuts === "names") return mayBeNamed();
  const declaration = declarationCalledBy(context, call);
  return declaration && (isNamedByEntry(context, declaration) ?? mayGiveOwedValue(context, call));
});
