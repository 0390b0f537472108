// Whether a function of the project may finish, or hand on, a value that it is given.
import type ts from "typescript";
import { flowAround } from "../flow/graph";
import { branchAround } from "../flow/regions";
import { bodyCalledBy, bodyOfCallee } from "../marks/bodies";
import type { Marks } from "../marks/marks";
import type { Ways } from "../options/specifier";
import { unwrap, withWrappers } from "../syntax/expressions";
import { parameterAt } from "../syntax/holders";
import { takenBy } from "../syntax/patterns";
import { findOwn, findOwnThis, runsApart } from "../syntax/walk";
import { oncePerProgram } from "../types/checking";
import { hasMember } from "../types/members";
import { isCallable, mayBePromise, typeAt, withoutNullish } from "../types/shapes";
import { fateOf, GONE, type Fate, type Following, type Loan } from "./fates";
import { followFrom } from "./mentions";

/** A parameter, or a method for its `this`. */
interface Borrower {
  marks: Marks;
  node: ts.ParameterDeclaration | ts.FunctionLikeDeclaration;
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
function borrowersIn(following: Following, { call, argument }: Loan): Borrower[] | undefined {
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

const knownFates = oncePerProgram(() => new Map<ts.Node, Map<Ways, Fate[]>>());

function rememberedFatesIn(following: Following, node: Borrower["node"]): Fate[] {
  const known = knownFates(following.marks);
  const byWays = known.get(node) ?? new Map<Ways, Fate[]>();
  const fates = byWays.get(following.duty.ways) ?? fatesIn(following, node);
  known.set(node, byWays.set(following.duty.ways, fates));
  return fates;
}

/** How the functions that a loan reaches, at any depth, may end the duty. It keeps its own list, so no depth is too great. */
export function endingThrough(first: Following, firstLoan: Loan): "finished" | "gone" | undefined {
  const seen = new Set<ts.Node>();
  const pending = [{ following: first, loan: firstLoan }];
  let isGone = false;
  for (const { following: lender, loan } of pending) {
    const borrowers = borrowersIn(lender, loan);
    isGone ||= !borrowers;
    for (const { marks, node } of borrowers ?? []) {
      if (seen.has(node)) continue;
      seen.add(node);
      const following = { marks, flow: flowAround(marks, node), duty: first.duty };
      for (const fate of rememberedFatesIn(following, node)) {
        if (fate.is === "ended" && fate.how === "finished") return "finished";
        isGone ||= fate.is === "ended";
        if (fate.is === "kept" && fate.loan) pending.push({ following, loan: fate.loan });
      }
    }
  }
  return isGone ? "gone" : undefined;
}

/** Whether `call` has run to its end whenever the function around it has. */
function alwaysCompletes(marks: Marks, call: ts.CallExpression, owner: ts.Node): boolean {
  const { ts } = marks;
  const isWaitedFor = !mayBePromise(marks, call) || !ts.isExpressionStatement(withWrappers(ts, call).parent);
  const mayBeSkipped = (it: ts.Node): boolean =>
    runsApart(ts, it) || (ts.isTryStatement(it.parent) && it.parent.tryBlock === it && !!it.parent.catchClause);
  const statement = ts.findAncestor(call, (it) => (it.parent === owner ? "quit" : it.parent.parent === owner)) ?? call;
  const returnsEarlier = findOwn(ts, statement.parent, ts.isReturnStatement).some(({ end }) => end <= statement.pos);
  return (
    isWaitedFor &&
    !returnsEarlier &&
    !branchAround(ts, call, owner) &&
    !ts.findAncestor(call, (it) => (it === owner ? "quit" : mayBeSkipped(it)))
  );
}

/** Whether a finisher has returned on every run that comes back from the loan. */
export function alwaysFinishes(first: Following, firstLoan: Loan): boolean {
  const seen = new Set<ts.Node>();
  const pending = [{ following: first, loan: firstLoan }];
  for (const { following: lender, loan } of pending) {
    const [borrower] =
      typeof bodyCalledBy(lender.marks, loan.call) === "object" ? (borrowersIn(lender, loan) ?? []) : [];
    if (!borrower || seen.has(borrower.node)) continue;
    const { marks, node } = borrower;
    seen.add(node);
    const following = { marks, flow: flowAround(marks, node), duty: first.duty };
    const owner = marks.ts.isParameter(node) ? node.parent : node;
    for (const fate of rememberedFatesIn(following, node)) {
      const call = fate.is === "ended" ? fate.call : fate.is === "kept" ? fate.loan?.call : undefined;
      if (!call || !alwaysCompletes(marks, call, owner)) continue;
      if (fate.is === "ended") return true;
      if (fate.is === "kept" && fate.loan) pending.push({ following, loan: fate.loan });
    }
  }
  return false;
}
