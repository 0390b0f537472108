// Whether a function of the project may finish, or hand on, a value that it is given.
import type ts from "typescript";
import { flowAround } from "../flow/graph";
import { bodyCalledBy, bodyOfCallee } from "../marks/bodies";
import type { Mark } from "../marks/mark";
import type { Marks } from "../marks/marks";
import { nameOf, unwrap } from "../syntax/expressions";
import { takenBy } from "../syntax/patterns";
import type { TypeScript } from "../syntax/typescript";
import { findOwnThis } from "../syntax/walk";
import { oncePerProgram } from "../types/checking";
import { hasMember } from "../types/members";
import { isCallable, typeAt, withoutNullish } from "../types/shapes";
import { fateOf, GONE, type Fate, type Following, type Loan } from "./fates";
import { followFrom } from "./mentions";

/** A parameter, or a method for its `this`. */
interface Borrower {
  marks: Marks;
  node: ts.ParameterDeclaration | ts.FunctionLikeDeclaration;
}

/** The parameter of `owner` that the argument at `index` goes to. */
function parameterAt(
  ts: TypeScript,
  owner: ts.FunctionLikeDeclaration,
  index: number,
): ts.ParameterDeclaration | undefined {
  const parameters = owner.parameters.filter((parameter) => nameOf(ts, parameter) !== "this");
  return parameters[index] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
}

/** The parameters through which the callbacks of `call` may be given the value in turn. */
function callbackParametersOf({ marks, duty }: Following, call: ts.CallExpression): Borrower[] {
  return call.arguments.flatMap((argument) => {
    const callback = unwrap(marks.ts, argument);
    const body = isCallable(typeAt(marks, callback)) ? bodyOfCallee(marks, callback, undefined) : undefined;
    if (typeof body !== "object") return [];
    const mayBeValue = (it: ts.Node): boolean =>
      duty.by.some((name) => hasMember(withoutNullish(typeAt(body.marks, it)), name));
    return body.owner.parameters.filter(mayBeValue).map((node) => ({ marks: body.marks, node }));
  });
}

/** Nothing where the function is the project's, but cannot be read. */
export function borrowersIn(following: Following, { call, argument }: Loan): Borrower[] | undefined {
  const body = bodyCalledBy(following.marks, call);
  if (body === "unknown") return undefined;
  const index = call.arguments.findIndex((it) => it === argument);
  const node = body && (argument ? parameterAt(body.marks.ts, body.owner, index) : body.owner);
  return [...(body && node ? [{ marks: body.marks, node }] : []), ...callbackParametersOf(following, call)];
}

/** What a borrower's own code does with the value. A method that stores or returns its `this` has not ended anything. */
function fatesIn(following: Following, node: Borrower["node"]): Fate[] {
  const { flow } = following;
  const { ts } = flow;
  if (!ts.isParameter(node)) {
    const uses = findOwnThis(ts, node).map((it) => fateOf(following, it));
    return uses.filter((fate) => fate.is === "kept" || (fate.is === "ended" && fate.how === "finished"));
  }
  const holder = node.dotDotDotToken ? undefined : flow.localAt(node.name);
  if (!holder && ts.isObjectBindingPattern(node.name)) {
    const { targets, takesRest = true } = takenBy(ts, node.name) ?? {};
    return takesRest || following.duty.by.some((name) => targets?.has(name)) ? [GONE] : [];
  }
  return (holder && followFrom(following, holder))?.mentions.map(({ fate }) => fate) ?? [GONE];
}

const knownFates = oncePerProgram(() => new Map<ts.Node, Map<Mark, Fate[]>>());

function rememberedFatesIn(following: Following, node: Borrower["node"]): Fate[] {
  const known = knownFates(following.marks);
  const byMark = known.get(node) ?? new Map<Mark, Fate[]>();
  const fates = byMark.get(following.duty.mark) ?? fatesIn(following, node);
  known.set(node, byMark.set(following.duty.mark, fates));
  return fates;
}

/** Whether some function that the loan reaches, at any depth, may end the duty. It keeps its own list, so no depth is too great. */
export function mayEnd(first: Following, firstLoan: Loan): boolean {
  const seen = new Set<ts.Node>();
  const pending = [{ following: first, loan: firstLoan }];
  for (const { following: lender, loan } of pending) {
    const borrowers = borrowersIn(lender, loan);
    if (!borrowers) return true;
    for (const { marks, node } of borrowers) {
      if (seen.has(node)) continue;
      seen.add(node);
      const following = { marks, flow: flowAround(marks, node), duty: first.duty };
      for (const fate of rememberedFatesIn(following, node)) {
        if (fate.is === "ended") return true;
        if (fate.is === "kept") for (const next of fate.loans ?? []) pending.push({ following, loan: next });
      }
    }
  }
  return false;
}
