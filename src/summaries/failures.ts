// Whether a call can throw, or a promise can reject.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { flowAround } from "../flow/graph";
import { valuesPutIn } from "../flow/reads";
import { animates, cleansUp, logs, pauses, prompts } from "../specs/guesses";
import { returnedBy } from "../syntax/discards";
import {
  argumentsOf,
  calleeOf,
  hasModifier,
  isAccess,
  isGenerator,
  isInlineFunction,
  isInvocation,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
  unwrapAwait,
  type Invocation,
} from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { contains, findOwn, someBelow } from "../syntax/walk";
import { declarationCalledBy, isLib, neverReturns } from "../types/calls";
import { isCallable, isPromise, mayBePromise, typeAt } from "../types/shapes";
import { declarationsAt } from "../types/symbols";
import { bodyCalledBy, bodyOfCallee, type Body } from "./bodies";
import { summary } from "./engine";

/** `unlikely` may fail, with nothing to show that it does, such as a plain call of code that cannot be read. */
export type Failure = "never" | "unlikely" | "likely";

function worstOf(failures: readonly Failure[]): Failure {
  return failures.includes("likely") ? "likely" : failures.includes("unlikely") ? "unlikely" : "never";
}

const SAFE_TYPES =
  /^(?:(?:Readonly|Weak)?(?:Array|Map|Set)|String|Number|Boolean|RegExp|Date|Math|Object|\w*Error|Console|Performance)(?:Constructor)?$/;
const SAFE_FUNCTIONS = /^(?:parseInt|parseFloat|isNaN|isFinite|(?:set|clear)(?:Timeout|Interval)|queueMicrotask)$/;
const PARSERS = /^(?:JSON\.parse|URL|BigInt|decodeURI(?:Component)?|atob)$/;

function failureOfCallbacks(context: ProgramContext, callbacks: readonly ts.Expression[]): Failure {
  const failures = callbacks.map((given): Failure => {
    const callback = unwrap(context.ts, given);
    if (!isCallable(typeAt(context, callback))) return "never";
    const body = bodyOfCallee(context, callback, undefined);
    return typeof body === "object" ? failureOfBody(body.context, body.owner) : "unlikely";
  });
  return worstOf(failures);
}

function failureOfBuiltIn(context: ProgramContext, call: Invocation, declaration: ts.Node): Failure {
  const { ts } = context;
  const callee = calleeOf(ts, call).getText();
  if (PARSERS.test(callee)) return "likely";
  if (SAFE_FUNCTIONS.test(callee)) return "never";
  const isSafe =
    SAFE_TYPES.test(nameOf(ts, declaration.parent) ?? "") &&
    !["RegExp", "with"].includes(nameOf(ts, declaration) ?? callee);
  return isSafe ? failureOfCallbacks(context, argumentsOf(ts, call)) : "unlikely";
}

/** An empty method is there to be overridden, and so is a protected one that only gives a resolved promise. */
function isPlaceholder(ts: TypeScript, { owner }: Body): boolean {
  if (!owner.body || !ts.isBlock(owner.body) || ts.isConstructorDeclaration(owner)) return false;
  const [first] = owner.body.statements;
  const onlyResolves = !!first && ts.isReturnStatement(first) && first.expression?.getText() === "Promise.resolve()";
  return !first || (onlyResolves && hasModifier(ts, owner, ts.SyntaxKind.ProtectedKeyword));
}

function failureOfCallee(context: ProgramContext, call: Invocation, withoutBody: Failure): Failure {
  const body = bodyCalledBy(context, call);
  const isRead = typeof body === "object" && !body.isWrapped && !isPlaceholder(context.ts, body);
  return isRead ? failureOfBody(body.context, body.owner) : withoutBody;
}

/** Whether `call` itself throws. What gives a promise fails by rejecting it. */
export function failureOfCall(context: ProgramContext, call: Invocation): Failure {
  const { ts } = context;
  if (ts.isCallExpression(call) && neverReturns(context, call)) return "likely";
  if (isPromise(context, call)) return "never";
  const declaration = declarationCalledBy(context, call);
  if (declaration && isLib(context, declaration)) return failureOfBuiltIn(context, call, declaration);
  return failureOfCallee(context, call, "unlikely");
}

function failureOfExecutor(context: ProgramContext, executor: ts.Expression | undefined): Failure {
  const { ts } = context;
  if (!executor || !isInlineFunction(ts, executor)) return "likely";
  const reject = executor.parameters[1]?.name;
  const isUsed = (it: ts.Node): boolean => it !== reject && ts.isIdentifier(it) && it.text === reject?.getText();
  return reject && someBelow(ts, executor, isUsed) ? "likely" : "never";
}

/** A handler is written to be safe, so only what plainly fails in it counts. */
function failureOfHandler(context: ProgramContext, handler: ts.Expression): Failure {
  const { ts } = context;
  const fails = (it: ts.Node): boolean => ts.isThrowStatement(it) || (ts.isIdentifier(it) && it.text === "reject");
  const callback = unwrap(ts, handler);
  const isLikely = isInlineFunction(ts, callback)
    ? someBelow(ts, callback, fails)
    : failureOfCallbacks(context, [callback]) === "likely";
  return isLikely ? "likely" : "never";
}

/** A method of a promise, or of `Promise`. Nothing for any other call. */
function failureOfChain(context: ProgramContext, call: Invocation): Failure | undefined {
  const { ts } = context;
  const [receiver, name] = [receiverOf(ts, call), lastNameOf(ts, calleeOf(ts, call))];
  const [first, second] = argumentsOf(ts, call);
  if (!receiver) return undefined;
  if (name === "catch") return first ? failureOfHandler(context, first) : "never";
  if (name === "then" || name === "finally") {
    const before = second ? failureOfHandler(context, second) : failureOfPromise(context, receiver);
    return worstOf([before, failureOfCallbacks(context, first ? [first] : [])]);
  }
  if (lastNameOf(ts, receiver) !== "Promise") return undefined;
  if (name === "allSettled" || !first) return name === "reject" ? "likely" : "never";
  if (name === "resolve") return failureOfPromise(context, first);
  if (name === "reject") return "likely";
  // It takes all of them to fail.
  if (name === "any") return "unlikely";
  if (ts.isArrayLiteralExpression(first)) return worstOf(first.elements.map((it) => failureOfPromise(context, it)));
  const isMapped = ts.isCallExpression(first) && lastNameOf(ts, calleeOf(ts, first)) === "map" && first.arguments[0];
  return isMapped && isInlineFunction(ts, isMapped) ? failureOfBody(context, isMapped) : "likely";
}

/** Whether awaiting `value` throws. */
export function failureOfPromise(context: ProgramContext, value: ts.Expression): Failure {
  const { ts } = context;
  const promise = unwrapAwait(ts, value);
  if (ts.isConditionalExpression(promise))
    return worstOf([promise.whenTrue, promise.whenFalse].map((it) => failureOfPromise(context, it)));
  if (!isInvocation(ts, promise)) {
    const variable = ts.isIdentifier(promise) ? flowAround(context, promise).localAt(promise) : undefined;
    const [only, another] = variable ? valuesPutIn(flowAround(context, promise), variable) : [];
    const isHeld =
      only && !another && only.end <= promise.pos && variable && ts.isVariableDeclaration(variable.name.parent);
    if (isHeld) return ts.isAwaitExpression(only) ? "never" : failureOfPromise(context, only);
    // What the project puts in a property is not followed, and is often a signal that only ever resolves.
    if (isAccess(ts, promise) && declarationsAt(context, promise).some((it) => !it.getSourceFile().isDeclarationFile))
      return "unlikely";
    return ts.isLiteralExpression(promise) || promise.kind === ts.SyntaxKind.NullKeyword ? "never" : "likely";
  }
  const name = lastNameOf(ts, calleeOf(ts, promise));
  if (ts.isNewExpression(promise)) return failureOfExecutor(context, promise.arguments?.[0]);
  const isPause = pauses(name) && !(name === "wait" && receiverOf(ts, promise));
  const withoutBody = onlyInforms(ts, promise) ? "unlikely" : "likely";
  return (
    failureOfChain(context, promise) ??
    (isPause || cleansUp(name) ? "never" : failureOfCallee(context, promise, withoutBody))
  );
}

/** Whether `call` writes a log, prompts the user, waits for an animation, or sets a context key of VS Code. */
function onlyInforms(ts: TypeScript, call: Invocation): boolean {
  const [name, [first]] = [lastNameOf(ts, calleeOf(ts, call)), argumentsOf(ts, call)];
  const setsKey = name === "executeCommand" && !!first && ts.isStringLiteralLike(first) && first.text === "setContext";
  const receiver = receiverOf(ts, call);
  const source = name === "promise" && receiver && isInvocation(ts, receiver) ? receiver : call;
  return (
    setsKey || prompts(name) || animates(lastNameOf(ts, calleeOf(ts, source))) || (isLogging(ts, call) && logs(name))
  );
}

function isLogging(ts: TypeScript, call: Invocation): boolean {
  const receiver = receiverOf(ts, call);
  return !!receiver && logs(lastNameOf(ts, receiver));
}

/** Whether `call` fills a shared variable on the first use of its getter, as in `if (!settings) load(); return settings;`. */
function isFirstUseOnly(context: ProgramContext, call: Invocation, owner: ts.FunctionLikeDeclaration): boolean {
  const { ts } = context;
  const test = ts.findAncestor(call, (it) => (it === owner ? "quit" : ts.isIfStatement(it)));
  if (!test || !ts.isIfStatement(test) || !contains(test.thenStatement, call)) return false;
  const condition = unwrap(ts, test.expression);
  if (!ts.isPrefixUnaryExpression(condition) || condition.operator !== ts.SyntaxKind.ExclamationToken) return false;
  const held = condition.operand;
  return (
    ts.isIdentifier(held) &&
    !flowAround(context, held).localAt(held) &&
    returnedBy(ts, owner).some((it) => unwrap(ts, it).getText() === held.text) &&
    !(ts.isCallExpression(call) && neverReturns(context, call))
  );
}

/** What can leave a function at `node`, given where that stands among its `try` statements. */
function failureAt(context: ProgramContext, node: ts.Node, owner: ts.FunctionLikeDeclaration): Failure {
  const { ts } = context;
  const isInside = (part: (statement: ts.TryStatement) => ts.Node | undefined): boolean =>
    !!ts.findAncestor(node, (it) => (it === owner ? "quit" : ts.isTryStatement(it.parent) && part(it.parent) === it));
  if (isInside((it) => it.catchClause && it.tryBlock)) return "never";
  if (ts.isAwaitExpression(node)) return failureOfPromise(context, node.expression);
  if (!isInvocation(ts, node)) return "likely";
  const failure = isLogging(ts, node) ? "never" : failureOfCall(context, node);
  if (failure === "likely" && isFirstUseOnly(context, node, owner)) return "unlikely";
  return failure === "unlikely" && (isInside((it) => it.catchClause) || isInside((it) => it.finallyBlock))
    ? "never"
    : failure;
}

/** Whether a function throws, or gives a promise that rejects. */
const failureOfBody: (context: ProgramContext, owner: ts.FunctionLikeDeclaration) => Failure = summary({
  summarize(context, owner: ts.FunctionLikeDeclaration): Failure {
    const { ts } = context;
    if (isGenerator(owner) || !owner.body) return "never";
    const mayFail = (it: ts.Node): it is ts.Node =>
      ts.isThrowStatement(it) ||
      ts.isAwaitExpression(it) ||
      isInvocation(ts, it) ||
      (ts.isForOfStatement(it) && !!it.awaitModifier);
    // A `catch` does not see the failure of a promise that is returned and not awaited.
    const promises = returnedBy(ts, owner).filter(
      (it) => !ts.isAwaitExpression(unwrap(ts, it)) && mayBePromise(context, it),
    );
    let worst: Failure = "never";
    for (const node of findOwn(ts, owner.body, mayFail))
      if ((worst = worstOf([worst, failureAt(context, node, owner)])) === "likely") return worst;
    return worstOf([worst, ...promises.map((it) => failureOfPromise(context, it))]);
  },
  assumed: "never",
  merge: worstOf,
});
