// Which event of a protocol a call is.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { Condition } from "../options/specifier";
import { calleeOf, isReference, lastNameOf, nameOf, receiverOf, unwrap, type Invocation } from "../syntax/expressions";
import { subjectOf } from "../syntax/holders";
import type { TypeScript } from "../syntax/typescript";
import { declarationCalledBy } from "../types/calls";
import { hasMember } from "../types/members";
import { isAny, membersOfUnion, typeAt, withoutNullish } from "../types/shapes";
import { holdersAt } from "../types/symbols";
import { valuesOf } from "../types/values";
import { ANY_NAME, callsIn, type Event, type Protocol } from "./protocols";

/** The texts of the constants that `value` may be, as `valuesOf` writes them. A template counts by its start. */
function constantsOf(context: ProgramContext, value: ts.Expression): string[] | undefined {
  const { ts } = context;
  const inner = unwrap(ts, value);
  if (ts.isStringLiteralLike(inner)) return [JSON.stringify(inner.text)];
  return ts.isTemplateExpression(inner) ? [JSON.stringify(`${inner.head.text}…`)] : valuesOf(context, inner);
}

function fits({ equals, startsWith }: Condition, constant: string): boolean {
  if (equals !== undefined) return constant === JSON.stringify(equals);
  const text = constant.replace(/^"(?:\s|\\[nrt])*/, "").toLowerCase();
  return !!startsWith?.some((it) => text.startsWith(it.toLowerCase()) && !/\w/.test(text.charAt(it.length)));
}

/** What a literal has under `key`: `absent` if it surely has nothing there, and `unknown` if that cannot be seen. */
function propertyOf(context: ProgramContext, object: ts.Expression, key: string): ts.Expression | "absent" | "unknown" {
  const { ts } = context;
  const literal = unwrap(ts, object);
  const mayHave = (it: ts.Node): boolean =>
    membersOfUnion(withoutNullish(typeAt(context, it))).some((type) => isAny(context, type) || hasMember(type, key));
  if (!ts.isObjectLiteralExpression(literal)) return mayHave(literal) ? "unknown" : "absent";
  const last = literal.properties.findLast((it) =>
    ts.isSpreadAssignment(it) ? mayHave(it.expression) : nameOf(ts, it) === key,
  );
  if (!last) return "absent";
  return ts.isPropertyAssignment(last)
    ? last.initializer
    : ts.isShorthandPropertyAssignment(last)
      ? last.name
      : "unknown";
}

/** Whether `condition` holds for `call`; nothing if it may or may not. Text that is no constant is taken not to match. */
function holdsFor(context: ProgramContext, condition: Condition, call: Invocation): boolean | undefined {
  const { argument, property, equals, startsWith } = condition;
  const given = context.ts.isTaggedTemplateExpression(call) ? undefined : call.arguments?.[argument];
  const value = given && property !== undefined ? propertyOf(context, given, property) : (given ?? "absent");
  if (typeof value === "string") return value === "absent" ? false : undefined;
  if (equals === undefined && !startsWith) return true;
  const matches = constantsOf(context, value)?.map((constant) => fits(condition, constant));
  if (!matches) return typeof equals === "boolean" ? undefined : false;
  return matches.includes(true) ? (matches.includes(false) ? undefined : true) : false;
}

/** Whether the conditions of an event or a start are met. Where that is in doubt, `inDoubt` is the answer. */
export function meetsConditions(
  context: ProgramContext,
  { when, unless }: Pick<Protocol, "when" | "unless">,
  call: Invocation,
  inDoubt: boolean,
): boolean {
  return (
    (!when || (holdsFor(context, when, call) ?? inDoubt)) && !(unless && (holdsFor(context, unless, call) ?? !inDoubt))
  );
}

/** A call in doubt is taken to end the obligation, which can only silence a report. */
function applies(context: ProgramContext, event: Event, call: Invocation | undefined): boolean {
  return !call || meetsConditions(context, event, call, event.effect !== "borrows");
}

function isNamedIn({ calls }: Event, name: string): boolean {
  return calls.includes(name) || calls.includes(ANY_NAME);
}

/** The event that the member `name` of the value is. `call` is nothing where the member is only read. */
export function eventOnValue(
  context: ProgramContext,
  { events }: Protocol,
  name: string,
  call: Invocation | undefined,
): Event | undefined {
  return events.find(
    (event) => event.on === "value" && isNamedIn(event, name) && (call ? applies(context, event, call) : !event.when),
  );
}

/** The functions that a callee stands for: itself, and those that a wrapper such as `promisify(close)` was given. */
function functionsBehind(context: ProgramContext, callee: ts.Expression): ts.Expression[] {
  const { ts } = context;
  const initializers = holdersAt(context, callee).flatMap((holder) =>
    ts.hasOnlyExpressionInitializer(holder) && holder.initializer ? [unwrap(ts, holder.initializer)] : [],
  );
  const wrapped = [callee, ...initializers].flatMap((it) =>
    ts.isCallExpression(it) ? [...it.arguments, receiverOf(ts, it) ?? it] : it,
  );
  return [callee, ...wrapped].filter((it) => isReference(ts, it));
}

function callsFunction(context: ProgramContext, event: Event, call: Invocation): boolean {
  const { ts } = context;
  if (event.calls.includes(ANY_NAME)) return true;
  const declaration = declarationCalledBy(context, call);
  const callee = calleeOf(ts, call);
  const isNamed = (name: string | undefined): boolean => event.calls.includes(name ?? "");
  return (
    (!!declaration && isNamed(subjectOf(ts, declaration))) ||
    functionsBehind(context, callee).some((it) => isNamed(lastNameOf(ts, it)))
  );
}

/** The event that `call` is when the value is its argument, or stands there `under` a key of an object. */
export function eventOnArgument(
  context: ProgramContext,
  { events }: Protocol,
  call: Invocation,
  under?: string,
): Event | undefined {
  return events.find(
    (event) =>
      event.on === "argument" &&
      (under === undefined ? !event.under : event.under?.includes(under)) &&
      callsFunction(context, event, call) &&
      applies(context, event, call),
  );
}

/** Whether `call` is a method whose failure leaves nothing to finish. */
export function isOpener(ts: TypeScript, protocol: Protocol, call: ts.Node): boolean {
  const name = ts.isCallExpression(call) ? lastNameOf(ts, calleeOf(ts, call)) : undefined;
  return callsIn(protocol, "value", "opens").includes(name ?? "");
}
