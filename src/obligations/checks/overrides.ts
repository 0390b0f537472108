// A tear-down that replaces one which does real work, and does not call it.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { undoes } from "../../specs/guesses";
import { ANY_NAME } from "../../specs/protocols";
import { lineageOf, methodIn, tearDownsOf, writtenNameOfMember, type TearDown } from "../../summaries/classes";
import {
  calleeOf,
  callOf,
  isAccess,
  lastNameOf,
  memberNameOf,
  receiverOf,
  withWrappers,
} from "../../syntax/expressions";
import { firstDefined } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { findOwnSelves, someBelow } from "../../syntax/walk";
import { isPrimitive } from "../../types/values";

export interface SkippedTearDown {
  override: TearDown;
  /** The field that the base class's tear-down cleans up. */
  field: string;
  base: ts.Node;
}

/** The fields that a member of one of `classes` reads, and those that the members which it calls read, by what is done with them. */
function reachOf(
  ts: TypeScript,
  classes: readonly ts.ClassLikeDeclaration[],
  first: ts.Node,
): { code: Set<ts.Node>; names: Set<string> } {
  const [code, names] = [new Set([first]), new Set<string>()];
  const members = classes.flatMap((it) => [...it.members]);
  for (const method of code)
    for (const self of findOwnSelves(ts, method)) {
      const name =
        self.kind === ts.SyntaxKind.ThisKeyword && isAccess(ts, self.parent) ? memberNameOf(ts, self.parent) : ANY_NAME;
      const member = members.find((it) => writtenNameOfMember(ts, it) === name);
      const called = member && methodIn(ts, member);
      if (called) code.add(called);
      else names.add(name ?? ANY_NAME);
    }
  return { code, names };
}

/** The field whose clean-up `statement` is: it names the field, and calls something that is named like a clean-up. */
function fieldCleanedBy(context: ProgramContext, statement: ts.Node): string | undefined {
  const { ts } = context;
  const cleans = (it: ts.Node): boolean => ts.isCallExpression(it) && undoes(lastNameOf(ts, calleeOf(ts, it)));
  const fields = someBelow(ts, statement, cleans) ? findOwnSelves(ts, statement) : [];
  // A number or a flag is a setting of the clean-up, unless it goes to a plain function, as a descriptor does.
  const isSetting = (field: ts.Node): boolean => {
    const { parent } = withWrappers(ts, field);
    const receiver = ts.isCallExpression(parent) ? receiverOf(ts, parent) : parent;
    const isOfModule =
      !!receiver &&
      ts.isIdentifier(receiver) &&
      ts.isSourceFile(flowAround(context, field).scopes.bindingOf(receiver)?.scope ?? field);
    return !!receiver && !isOfModule && isPrimitive(context, field);
  };
  return firstDefined(fields, ({ parent }) =>
    isAccess(ts, parent) && !callOf(ts, parent) && !isSetting(parent) ? memberNameOf(ts, parent) : undefined,
  );
}

export function skippedTearDownsOf(context: ProgramContext, owner: ts.ClassLikeDeclaration): SkippedTearDown[] {
  const { ts } = context;
  const isDerived = owner.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return ((isDerived && tearDownsOf(context, owner)) || []).flatMap((override) => {
    const { body } = override.method;
    // An empty override is taken to be meant, and so is one that only throws.
    const doesWork = body && (!ts.isBlock(body) || body.statements.some((it) => !ts.isThrowStatement(it)));
    if (
      !doesWork ||
      someBelow(
        ts,
        owner,
        (it) =>
          it.kind === ts.SyntaxKind.SuperKeyword &&
          isAccess(ts, it.parent) &&
          memberNameOf(ts, it.parent) === override.name,
      )
    )
      return [];
    const [, ...bases] = lineageOf(context, owner);
    const base = firstDefined(bases, (it) =>
      tearDownsOf(context, it)?.find(({ name }) => name === override.name),
    )?.method;
    const own = base && reachOf(ts, [owner, ...bases], override.method).names;
    if (!base || !own || own.has(ANY_NAME)) return [];
    const statements = [...reachOf(ts, bases, base).code].flatMap((it): ts.Node[] =>
      ts.isFunctionLike(it) && "body" in it && it.body
        ? ts.isBlock(it.body)
          ? [...it.body.statements]
          : [it.body]
        : [],
    );
    const field = statements.map((it) => fieldCleanedBy(context, it)).find((it) => it !== undefined && !own.has(it));
    return field === undefined ? [] : { override, field, base };
  });
}
