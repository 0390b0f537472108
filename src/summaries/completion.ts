import type ts from "typescript";
import type { ProgramContext } from "../context";
import { branchAround } from "../flow/regions";
import { withWrappers, type Invocation } from "../syntax/expressions";
import { perObject } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";
import { findOwn, runsApart } from "../syntax/walk";
import { mayBePromise } from "../types/shapes";

const firstReturnIn = perObject(
  (block: ts.Node, ts: TypeScript) => findOwn(ts, block, ts.isReturnStatement)[0]?.end ?? Infinity,
);

/** Whether `call` has run to its end whenever the function `owner` around it has. */
export function alwaysCompletes(context: ProgramContext, call: Invocation, owner: ts.Node): boolean {
  const { ts } = context;
  if (!ts.isFunctionLike(owner)) return false;
  const isWaitedFor = !mayBePromise(context, call) || !ts.isExpressionStatement(withWrappers(ts, call).parent);
  const mayBeSkipped = (it: ts.Node): boolean =>
    runsApart(ts, it) || (ts.isTryStatement(it.parent) && it.parent.tryBlock === it && !!it.parent.catchClause);
  const statement = ts.findAncestor(call, (it) => (it.parent === owner ? "quit" : it.parent.parent === owner)) ?? call;
  return (
    isWaitedFor &&
    firstReturnIn(statement.parent, ts) > statement.pos &&
    !branchAround(ts, call, owner) &&
    !ts.findAncestor(call, (it) => (it === owner ? "quit" : mayBeSkipped(it)))
  );
}
