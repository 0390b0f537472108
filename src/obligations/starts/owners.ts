// An object that holds a value which its tear-down finishes must be finished too.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { branchAround } from "../../flow/regions";
import { mayStartObligation } from "../../prefilter/starts";
import { isOwn } from "../../specs/origins";
import { hasTearDown } from "../../specs/owed-types";
import { asInferred, verdictOnType, type OwedValue } from "../../specs/owed-values";
import { constructionOf, fieldAt, lineageOf } from "../../summaries/classes";
import { summary } from "../../summaries/engine";
import { isInvocation, type Invocation } from "../../syntax/expressions";
import { firstDefined } from "../../syntax/memo";
import { childrenOf, findOwn } from "../../syntax/walk";
import { DISPOSERS } from "../../types/members";
import { symbolsMadeBy, typeAt } from "../../types/shapes";
import { declarationsOf } from "../../types/symbols";
import { isKeptByConstruction, tearDownsFinishing } from "../tracking/follow";
import { onlyStoreOf } from "../tracking/stores";

/** What is owed once a call returns. That rests on origins in turn, so it is handed in. */
export type ValuesOf = (context: ProgramContext, call: Invocation) => OwedValue[];

function classMadeBy(context: ProgramContext, call: ts.NewExpression): ts.ClassLikeDeclaration | undefined {
  const made = symbolsMadeBy(context, call).flatMap(declarationsOf).find(context.ts.isClassLike);
  return made && isOwn(context, made) ? made : undefined;
}

/** `value`, which is at its path in the object that `call` makes, if a tear-down of that object finishes it. */
export function ownedBy(context: ProgramContext, call: ts.NewExpression, value: OwedValue): OwedValue | undefined {
  const made = classMadeBy(context, call);
  const classes = made ? lineageOf(context, made) : [];
  const names = classes.flatMap((it) => tearDownsFinishing(context, it, value));
  if (names.length === 0 || !classes.every((it) => isKeptByConstruction(context, it, value))) return undefined;
  const finishers = [...new Set(names)].filter((name) => !DISPOSERS.includes(name));
  return asInferred({
    ...value,
    type: typeAt(context, call),
    finishers,
    isPromised: false,
    isWide: false,
    isOwner: true,
    isPassedOn: true,
  });
}

/** What the making of an instance opens into its fields, with the path of each from the instance. */
const openedBy = summary<ts.ClassLikeDeclaration, OwedValue[], ValuesOf>({
  summarize(context, owner, valuesOf) {
    const { ts } = context;
    const flow = flowAround(context, owner);
    const callsIn = (code: ts.Node): Invocation[] =>
      childrenOf(ts, code)
        .flatMap((it) => findOwn(ts, it, (node) => isInvocation(ts, node)))
        .filter((call) => !branchAround(ts, call, code) && mayStartObligation(context, call));
    return constructionOf(owner, ts)
      .flatMap(callsIn)
      .flatMap((call) =>
        valuesOf(context, call).flatMap((value) => {
          const store = onlyStoreOf({ context, flow, protocol: value.protocol }, call, value);
          const field = store && fieldAt(context, store.into);
          return field ? { ...value, path: [field.name, ...store.path] } : [];
        }),
      );
  },
  assumed: [],
  merge: () => [],
});

/** What the object that `call` makes has opened. One value stands for all, since one tear-down finishes them. */
export function valueOpenedBy(
  context: ProgramContext,
  call: ts.NewExpression,
  valuesOf: ValuesOf,
): OwedValue | undefined {
  const made = hasTearDown(context, typeAt(context, call)) ? classMadeBy(context, call) : undefined;
  if (!made || verdictOnType(context, typeAt(context, call))) return undefined;
  const opened = lineageOf(context, made).flatMap((it) => openedBy(context, it, valuesOf));
  return firstDefined(opened, (value) => ownedBy(context, call, value));
}
