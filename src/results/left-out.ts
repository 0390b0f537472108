import type ts from "typescript";
import type { ProgramContext } from "../context";
import { flowAround } from "../flow/graph";
import type { Source } from "../syntax/discards";
import { isAccess, isInvocation, memberNameOf, unwrap, withWrappers } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import { takenBy, type Taken } from "../syntax/patterns";
import type { TypeScript } from "../syntax/typescript";
import { declarationCalledBy } from "../types/calls";
import { membersOf } from "../types/members";
import { constraintOf, isTuple, membersOfUnion, promisedBy, typeAt } from "../types/shapes";
import { isSparedFromTypeMarks } from "./exemptions";
import type { Why } from "./reason";
import { markedPartsOfType, markedPositionsOf, whyOfType, type MarkedPart } from "./type-marks";
import { whyOf } from "./why";

export type LeftOut = MarkedPart & Pick<Why, "inferredFrom">;

function asInferred(part: MarkedPart | undefined): LeftOut | undefined {
  return part && { ...part, inferredFrom: part.mark.inferredFrom ?? part.mark.by };
}

/** The elements of a tuple that are marked by their type. */
function markedElementsOf(context: ProgramContext, type: ts.Type): MarkedPart[] {
  return (isTuple(context, type) ? membersOf(context, type) : []).flatMap((element) => {
    const why = whyOfType(context, element.type());
    // A lazy value that is left out has done nothing, and was not asked to.
    return why && !why.mark.entry?.lazy ? [{ key: element.key, mark: why.mark }] : [];
  });
}

function isLeftOut({ key, mark }: MarkedPart, taken: string[]): boolean {
  return !taken.includes(key) && taken.every((it) => mark.entry?.besides?.includes(it) ?? true);
}

/** The property that the entry of a call's function marks. */
function partsByEntry(context: ProgramContext, source: Source): MarkedPart[] {
  const why = whyOf(context, source);
  return why?.mark.entry?.property === undefined ? [] : [{ key: why.mark.entry.property, mark: why.mark }];
}

function firstLeftOut({ targets, takesRest }: Taken, parts: MarkedPart[]): MarkedPart | undefined {
  return takesRest ? undefined : parts.find((part) => isLeftOut(part, [...targets.keys()]));
}

/** What the pattern, or one inside it, leaves out of a value of `type`. */
function leftOutOf(context: ProgramContext, taken: Taken, type: ts.Type): MarkedPart | undefined {
  const choices = membersOfUnion(constraintOf(context, type));
  const parts = choices.flatMap((it) => [...markedPartsOfType(context, it), ...markedElementsOf(context, it)]);
  return (
    firstLeftOut(taken, parts) ??
    firstDefined(taken.targets, ([key, target]) => {
      const inner = takenBy(context.ts, target);
      const members = inner ? choices.flatMap((it) => membersOf(context, it)) : [];
      return firstDefined(members, (member) =>
        inner && member.key === key ? leftOutOf(context, inner, member.type()) : undefined,
      );
    })
  );
}

/** A property or element that must be used, and that destructuring `source` into `pattern` leaves out. */
export function partLeftOutBy(context: ProgramContext, pattern: ts.Node, source: Source): LeftOut | undefined {
  const { ts } = context;
  const { node, awaited } = source;
  const taken = takenBy(ts, pattern);
  const call = isInvocation(ts, node) ? node : undefined;
  if (!taken || !(call ?? awaited)) return undefined;
  const result = typeAt(context, node);
  const type = (awaited && promisedBy(context, result)) ?? result;
  const written = call ? markedPositionsOf(context, declarationCalledBy(context, call)) : [];
  const own = [
    ...membersOfUnion(type).flatMap((it) => markedPartsOfType(context, it)),
    ...written,
    ...partsByEntry(context, source),
  ];
  const direct = firstLeftOut(taken, own);
  if (direct) return whyOf(context, source) && direct;
  const deeper = leftOutOf(context, taken, type);
  // An entry with exceptions is judged by its own call, which a pattern inside another does not show.
  const isExceptedHere = (part: MarkedPart): boolean =>
    !!part.mark.entry?.unlessFrom?.some((name) => node.getSourceFile().text.includes(name));
  return deeper && !isExceptedHere(deeper) && !(call && isSparedFromTypeMarks(context, call))
    ? asInferred(deeper)
    : undefined;
}

/** Whether the code says what to do without the value, as `reply.data?.count ?? estimate` does. `?? []` only hides the failure. */
function hasFallback(ts: TypeScript, access: ts.Node): boolean {
  let value = access;
  while (isAccess(ts, value.parent) && value.parent.expression === value) value = value.parent;
  const { parent } = value;
  return (
    ts.isBinaryExpression(parent) &&
    parent.left === value &&
    [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken].includes(parent.operatorToken.kind) &&
    !/^(?:\[\]|\{\}|null|undefined)$/.test(parent.right.getText())
  );
}

/** The keys that are read of the object that `node` gives; nothing if it is used in any other way. */
function keysReadAt(ts: TypeScript, node: ts.Node): string[] | undefined {
  const { parent } = withWrappers(ts, node);
  if (isAccess(ts, parent)) return hasFallback(ts, parent) ? undefined : [memberNameOf(ts, parent) ?? ""];
  const taken = ts.isVariableDeclaration(parent) ? takenBy(ts, parent.name) : undefined;
  return taken && !taken.takesRest ? [...taken.targets.keys()] : undefined;
}

/** The property that goes unread where `awaited` is kept whole, or asked for one member, and only its `besides` are read. */
export function partUnreadIn(context: ProgramContext, awaited: ts.AwaitExpression): LeftOut | undefined {
  const { ts } = context;
  const { parent } = withWrappers(ts, awaited);
  const node = unwrap(ts, awaited.expression);
  const isKept = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name);
  const why = isKept || isAccess(ts, parent) ? whyOf(context, { node, awaited }) : undefined;
  if (why?.on !== "property" || why.path.length > 0 || !why.mark.entry?.besides) return undefined;
  const flow = flowAround(context, awaited);
  const variable = isKept ? flow.localAt(parent.name) : undefined;
  const reads = (isKept ? (variable ? flow.scopes.referencesTo(variable) : []) : [awaited]).map((it) =>
    keysReadAt(ts, it),
  );
  const part = { key: why.mark.subject, mark: why.mark };
  return reads.length > 0 && reads.every((keys) => keys && isLeftOut(part, keys)) ? asInferred(part) : undefined;
}
