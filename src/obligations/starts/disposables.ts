// With no mark at all, a class that can be disposed of says that it should be.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { DISPOSABLE } from "../../presets/list";
import { isOwn } from "../../specs/origins";
import { hasOwnDisposers } from "../../specs/owed-types";
import type { DutyMark } from "../../specs/owed-values";
import { bodyCalledBy } from "../../summaries/bodies";
import {
  calleeOf,
  callOf,
  hasModifier,
  isAccess,
  isInlineFunction,
  lastNameOf,
  memberNameOf,
  type Invocation,
} from "../../syntax/expressions";
import { containerOf, namePlaceOf, subjectOf } from "../../syntax/holders";
import type { TypeScript } from "../../syntax/typescript";
import { findOwnThis } from "../../syntax/walk";
import { declarationCalledBy, givesTypeParameter, isLib } from "../../types/calls";
import { perProgram } from "../../types/checking";
import { declarationsOfMember, DISPOSERS, hasMember } from "../../types/members";
import { declarationsOfType, promisedBy, withoutNullish } from "../../types/shapes";

const CLOSERS = ["dispose", "close", "stop", "destroy", "release", "end", "cancel", "abort", "commit", "rollback"];
const HOOKS = [
  "onModuleDestroy",
  "onApplicationShutdown",
  "beforeApplicationShutdown",
  "ngOnDestroy",
  "componentWillUnmount",
  "disconnectedCallback",
  "onunload",
];
const TEAR_DOWNS = [
  ...DISPOSERS,
  ...HOOKS,
  "dispose",
  "close",
  "stop",
  "destroy",
  "shutdown",
  "shutDown",
  "teardown",
  "tearDown",
];
/** Of a package's methods, only one that is named so is taken to make what it gives. */
const MAKES = /^(?:open|create|make|new|acquire|connect|launch|start|begin|lock|spawn)/;
const LENDS = /^(?:get|find|current|use|peek)/;

/** The member of a class that ends the life of its instances. */
export const tearDownOf = perProgram(({ ts }: ProgramContext, owner: ts.ClassLikeDeclaration) => {
  const isMethod = (it: ts.ClassElement): boolean =>
    !hasModifier(ts, it, ts.SyntaxKind.StaticKeyword) &&
    (ts.isMethodDeclaration(it) ||
      (ts.isPropertyDeclaration(it) && !!it.initializer && isInlineFunction(ts, it.initializer)));
  return owner.members
    .filter(isMethod)
    .map((it) => writtenNameOfMember(ts, it))
    .find((name) => TEAR_DOWNS.includes(name));
});

function writtenNameOfMember(ts: TypeScript, { name }: ts.ClassElement): string {
  return (name && ts.isComputedPropertyName(name) ? name.expression : name)?.getText() ?? "";
}

/** The methods of its own object that a dispose method calls, which finish the object just as well. */
function calledBy(ts: TypeScript, disposer: ts.Node): string[] {
  return findOwnThis(ts, disposer).flatMap(({ parent }) =>
    isAccess(ts, parent) && callOf(ts, parent) ? (memberNameOf(ts, parent) ?? []) : [],
  );
}

const markOfDisposable = perProgram((context: ProgramContext, type: ts.Type): DutyMark | undefined => {
  const { ts } = context;
  const disposers = DISPOSERS.flatMap((name) => declarationsOfMember(type, name));
  const [disposer] = disposers;
  // Iterators and timers are disposable too, and none needs it.
  if (!disposer || isLib(context, disposer) || hasMember(type, "next") || hasMember(type, "unref")) return undefined;
  const source = isOwn(context, disposer) ? "its class's dispose method" : 'the "disposable" preset';
  const by = [...new Set([...CLOSERS, ...disposers.flatMap((it) => calledBy(ts, it))])].filter((name) =>
    hasMember(type, name),
  );
  const mark = {
    subject: subjectOf(ts, disposer.parent),
    by: source,
    reason: undefined,
    place: namePlaceOf(disposer),
    inferredFrom: source,
  };
  return { mark, ways: { handsOn: by, afterwards: ["*"] }, isLenient: true };
});

/** Whether a constructor gives its object to something else, which may then dispose of it. */
function registersItself(context: ProgramContext, call: Invocation): boolean {
  const { ts } = context;
  const body = bodyCalledBy(context, call);
  return typeof body === "object" && findOwnThis(ts, body.owner).some(({ parent }) => !isAccess(ts, parent));
}

/** The mark on a disposable value that `call` makes: of the project's own class, or under the `disposable` preset of a package's. */
export function disposableMadeBy(context: ProgramContext, call: Invocation, result: ts.Type): DutyMark | undefined {
  const { ts } = context;
  const coversPackages = context.options.presets.includes(DISPOSABLE);
  if (!coversPackages && !(ts.isNewExpression(call) && hasOwnDisposers(context))) return undefined;
  const type = withoutNullish(promisedBy(context, result) ?? result);
  const declarations = declarationsOfType(context, type);
  const found = declarations.length > 0 ? markOfDisposable(context, type) : undefined;
  if (!found) return undefined;
  if (declarations.some((it) => isOwn(context, it)))
    return ts.isNewExpression(call) &&
      (coversPackages || DISPOSERS.some((name) => declarationsOfMember(type, name).some((it) => isOwn(context, it)))) &&
      !registersItself(context, call)
      ? found
      : undefined;
  const declaration = declarationCalledBy(context, call);
  const name = lastNameOf(ts, calleeOf(ts, call)) ?? "";
  const isMethod = !!declaration && !!containerOf(ts, declaration);
  const makes =
    !!declaration &&
    !isOwn(context, declaration) &&
    !givesTypeParameter(context, call) &&
    (isMethod ? MAKES.test(name) : !LENDS.test(name));
  return coversPackages && (ts.isNewExpression(call) || makes) ? found : undefined;
}
