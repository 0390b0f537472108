// Whether a function of the project may finish, or hand on, a value that it is given.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { branchAround } from "../../flow/regions";
import type { ConsumeKeys } from "../../options/specifier";
import { bodyCalledBy, bodyOfCallee } from "../../summaries/bodies";
import { unwrap, withWrappers } from "../../syntax/expressions";
import { parameterAt } from "../../syntax/holders";
import { takenBy } from "../../syntax/patterns";
import { findOwn, findOwnThis, runsApart } from "../../syntax/walk";
import { oncePerProgram, perProgram } from "../../types/checking";
import { hasMember } from "../../types/members";
import { isCallable, mayBePromise, typeAt, withoutNullish } from "../../types/shapes";
import { fateOf, GONE, type Fate, type Following, type Loan } from "./effects";
import { followFrom } from "./mentions";

/** A parameter, or a method for its `this`. */
interface Borrower {
  context: ProgramContext;
  node: ts.ParameterDeclaration | ts.FunctionLikeDeclaration;
}

/** The parameters through which the callbacks of `call` may be given the value in turn. */
function callbackParametersOf({ context, duty }: Following, call: ts.CallExpression): Borrower[] {
  return call.arguments.flatMap((argument) => {
    const callback = unwrap(context.ts, argument);
    const body = isCallable(typeAt(context, callback)) ? bodyOfCallee(context, callback, undefined) : undefined;
    if (typeof body !== "object") return [];
    const mayBeValue = (it: ts.Node): boolean =>
      duty.by.some((name) => hasMember(withoutNullish(typeAt(body.context, it)), name));
    return body.owner.parameters.filter(mayBeValue).map((node) => ({ context: body.context, node }));
  });
}

/** Nothing where the function is the project's, but cannot be read. */
function borrowersIn(following: Following, { call, argument }: Loan, withCallbacks: boolean): Borrower[] | undefined {
  const body = bodyCalledBy(following.context, call);
  if (body === "unknown") return undefined;
  const index = call.arguments.findIndex((it) => it === argument);
  const node = body && (argument ? parameterAt(body.context.ts, body.owner, index) : body.owner);
  return [
    ...(body && node ? [{ context: body.context, node }] : []),
    ...(withCallbacks ? callbackParametersOf(following, call) : []),
  ];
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

const knownFates = oncePerProgram(() => new Map<ts.Node, Map<ConsumeKeys, Fate[]>>());

function rememberedFatesIn(following: Following, node: Borrower["node"]): Fate[] {
  const known = knownFates(following.context);
  const byWays = known.get(node) ?? new Map<ConsumeKeys, Fate[]>();
  const fates = byWays.get(following.duty.ways) ?? fatesIn(following, node);
  known.set(node, byWays.set(following.duty.ways, fates));
  return fates;
}

/** What a search through borrowers looks for. */
interface Question {
  /** Whether it follows only what happens on every run. */
  isCertain: boolean;
  isAnswer(fate: Fate): boolean;
}

const MAY_END: Question = { isCertain: false, isAnswer: (fate) => fate.is === "ended" };
const MAY_FINISH: Question = { isCertain: false, isAnswer: (fate) => fate.is === "ended" && fate.how === "finished" };
const DOES_FINISH: Question = { ...MAY_FINISH, isCertain: true };

/** By the file that asks, because that file must learn which bodies its answers rest on. */
const answersFor = perProgram<ProgramContext, ts.SourceFile, Map<ConsumeKeys, Map<Question, Map<ts.Node, boolean>>>>(
  () => new Map(),
);

function knownAnswers({ context, duty }: Following, { call }: Loan, question: Question): Map<ts.Node, boolean> {
  const byWays = answersFor(context, call.getSourceFile());
  const byQuestion = byWays?.get(duty.ways) ?? new Map<Question, Map<ts.Node, boolean>>();
  const answers = byQuestion.get(question) ?? new Map<ts.Node, boolean>();
  byWays?.set(duty.ways, byQuestion.set(question, answers));
  return answers;
}

function fatesThatCount(following: Following, node: Borrower["node"], { isCertain }: Question): Fate[] {
  const { context } = following;
  return rememberedFatesIn(following, node).filter((fate) => {
    const call = fate.is === "ended" ? fate.call : fate.is === "kept" ? fate.loan?.call : undefined;
    return !isCertain || (!!call && alwaysCompletes(context, call, context.ts.isParameter(node) ? node.parent : node));
  });
}

/** Whether some function that the loan reaches answers the question. It keeps its own list, so no depth is too great. */
function search(first: Following, firstLoan: Loan, question: Question): boolean {
  const answers = knownAnswers(first, firstLoan, question);
  const lenders = new Map<ts.Node, ts.Node | undefined>();
  const found = (last: ts.Node | undefined): true => {
    for (let node = last; node; node = lenders.get(node)) answers.set(node, true);
    return true;
  };
  const pending: { following: Following; loan: Loan; lender?: ts.Node }[] = [{ following: first, loan: firstLoan }];
  for (const { following: outer, loan, lender } of pending) {
    const borrowers = borrowersIn(outer, loan, !question.isCertain);
    if (!borrowers && question === MAY_END) return found(lender);
    for (const { context, node } of borrowers ?? []) {
      if (answers.get(node)) return found(lender);
      if (answers.has(node) || lenders.has(node)) continue;
      lenders.set(node, lender);
      const following = { context, flow: flowAround(context, node), duty: first.duty };
      for (const fate of fatesThatCount(following, node, question)) {
        if (question.isAnswer(fate)) return found(node);
        if (fate.is === "kept" && fate.loan) pending.push({ following, loan: fate.loan, lender: node });
      }
    }
  }
  for (const node of lenders.keys()) answers.set(node, false);
  return false;
}

/** What the project's functions may do with a loan. It is finished by its call only if a finisher has then returned on every run. */
export function fateOfLoan(following: Following, loan: Loan): Fate | undefined {
  if (!search(following, loan, MAY_END)) return undefined;
  if (!search(following, loan, MAY_FINISH)) return GONE;
  return { is: "ended", how: "finished", call: search(following, loan, DOES_FINISH) ? loan.call : undefined };
}

/** Whether `call` has run to its end whenever the function around it has. */
function alwaysCompletes(context: ProgramContext, call: ts.CallExpression, owner: ts.Node): boolean {
  const { ts } = context;
  const isWaitedFor = !mayBePromise(context, call) || !ts.isExpressionStatement(withWrappers(ts, call).parent);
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
