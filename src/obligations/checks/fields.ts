// Values that a class opens into a private field. Nothing outside the class can finish those.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { setsUp, tearsDown } from "../../specs/guesses";
import { fieldAt, lineageOf, methodIn, tearDownsOf, type Field } from "../../summaries/classes";
import { mayEnd, mayPassOn } from "../../summaries/handling";
import { hasModifier, isPlainAssignment, nameOf } from "../../syntax/expressions";
import { ANY_ELEMENT, placeAt, stepOf } from "../../syntax/places";
import { isWritten } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { childrenOf, findOwnSelves, ownerOf, within } from "../../syntax/walk";
import type { Start } from "../starts/start";
import type { Effect } from "../tracking/effects";
import { handlingOf, type Given } from "../tracking/follow";
import { membersMentionedIn } from "../tracking/mentions";
import { isLeftToParent } from "../tracking/parents";
import { onlyStoreOf } from "../tracking/stores";

export interface FieldLeak {
  field: Field;
  tearDown: string;
  /** `forgotten` is finished by no member, and `overwritten` may replace a value that is still open. */
  is: "forgotten" | "overwritten";
  /** Whether it rests on following the value further than a mark promises. */
  isGuess: boolean;
}

/** Whether only its tear-downs, what they call, and the members that write the field again, finish it. */
function isOnlyTornDown(context: ProgramContext, { owner, name }: Field, given: Given): boolean {
  const { ts } = context;
  const writers =
    membersMentionedIn(context, owner)
      ?.get(name)
      ?.filter((it) => isWritten(ts, it)) ?? [];
  const tearDowns = tearDownsOf(context, owner)?.map(({ method }) => method) ?? [];
  return owner.members.every((member) => {
    const method = methodIn(ts, member);
    if (!method || isHidden(ts, member) || tearDowns.includes(method)) return true;
    return within(writers, method).length > 0 || handlingOf(context, method, given).releases === "never";
  });
}

function isHidden(ts: TypeScript, member: ts.ClassElement): boolean {
  const { PrivateKeyword, ProtectedKeyword } = ts.SyntaxKind;
  return (
    (!!member.name && ts.isPrivateIdentifier(member.name)) ||
    hasModifier(ts, member, PrivateKeyword) ||
    hasModifier(ts, member, ProtectedKeyword)
  );
}

/** Whether `target` is written by a public method that can run twice, and that never looks at what the field held. */
function overwritesBlindly(context: ProgramContext, target: ts.Node, field: Field, given: Given): boolean {
  const { ts } = context;
  const member = ts.findAncestor(target, (it) => it.parent === field.owner);
  const method = member && ts.isClassElement(member) && !isHidden(ts, member) ? methodIn(ts, member) : undefined;
  if (!member || !method || ownerOf(ts, target) !== method || !isPlainAssignment(ts, target.parent)) return false;
  if (setsUp(nameOf(ts, member)) || childrenOf(ts, member).some(ts.isDecorator)) return false;
  // A test of the object's own state may be what keeps it from running twice.
  const isTested = (self: ts.Node): boolean =>
    !!ts.findAncestor(self, (it) =>
      it === method ? "quit" : ts.isIfStatement(it.parent) && it.parent.expression === it,
    );
  const isRead = (self: ts.Node): boolean => self.parent !== target && placeAt(ts, self.parent)?.path[0] === field.name;
  const earlier = findOwnSelves(ts, method).filter((it) => it.pos < target.parent.end);
  return (
    !earlier.some((it) => isTested(it) || isRead(it)) &&
    handlingOf(context, method, given).releases === "never" &&
    isOnlyTornDown(context, field, given)
  );
}

/** The name of a class's tear-down. One that it inherits counts if its class cannot reach fields by computed names. */
function tearDownNameOf(context: ProgramContext, owner: ts.Node): string | undefined {
  const home = lineageOf(context, owner).find((it) => tearDownsOf(context, it)?.length);
  return home && (home === owner || membersMentionedIn(context, home))
    ? tearDownsOf(context, home)?.[0]?.name
    : undefined;
}

/** A write under a computed key puts the value among the elements of a dictionary or a list. */
function asInsertion(ts: TypeScript, store: Effect & { is: "stored" }): Effect & { is: "stored" } {
  const { into, path } = store;
  return ts.isElementAccessExpression(into) && stepOf(ts, into) === ANY_ELEMENT
    ? { ...store, into: into.expression, path: [ANY_ELEMENT, ...path] }
    : store;
}

export function fieldLeakOf(context: ProgramContext, { node, value }: Start): FieldLeak | undefined {
  const { ts } = context;
  const { protocol } = value;
  const hasTearDowns = (it: ts.Node): boolean => ts.isClassLike(it) && tearDownNameOf(context, it) !== undefined;
  if (protocol.until !== undefined || value.hasKeptParent || !ts.findAncestor(node, hasTearDowns)) return undefined;
  const tracked = { context, flow: flowAround(context, node), protocol };
  const written = onlyStoreOf(tracked, node, value);
  const store = written && asInsertion(ts, written);
  const field = store && fieldAt(context, store.into);
  const tearDown = field?.isPrivate ? tearDownNameOf(context, field.owner) : undefined;
  if (!store || !field || tearDown === undefined || isLeftToParent(tracked, node, field.owner)) return undefined;
  const given = { protocol, path: [field.name, ...store.path] };
  const handling = handlingOf(context, field.owner, given);
  const isInherited = !tearDownsOf(context, field.owner)?.length;
  const isGuess =
    !!handling.isGuess || isInherited || store.path.length > 0 || ts.isParameter(node) || !tearsDown(tearDown);
  // The parameter that declares a field is another name for it.
  const isFinishedAtOnce = ts.isParameter(node) && handlingOf(context, node, value).releases !== "never";
  if (!mayEnd(handling)) return isFinishedAtOnce ? undefined : { field, tearDown, is: "forgotten", isGuess };
  const isOverwritten = !mayPassOn(handling) && overwritesBlindly(context, store.into, field, given);
  return isOverwritten ? { field, tearDown, is: "overwritten", isGuess: true } : undefined;
}
