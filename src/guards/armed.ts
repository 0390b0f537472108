import type ts from "typescript";
import { scopesOf } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { contains } from "../syntax/walk";
import { handleCallAt } from "./call-form";
import { isGuardBlock, type FileGuards, type Guard } from "./guard";

/** Whether every way to `node` passes a `dismiss()` that nothing undoes. */
function isDismissedAt(ts: TypeScript, { handle }: Guard, node: ts.Node): boolean {
  const mentions = handle ? scopesOf(ts, node.getSourceFile()).referencesTo(handle) : [];
  const last = mentions
    .flatMap((mention) => handleCallAt(ts, mention) ?? [])
    .findLast(
      ({ call, armed }) =>
        call.end <= node.pos &&
        (armed ||
          (ts.isExpressionStatement(call.parent) &&
            isGuardBlock(ts, call.parent.parent) &&
            contains(call.parent.parent, node))),
    );
  return last?.armed === false;
}

/** The guards of the same function that may be armed when control is at `node`, innermost first. */
export function guardsArmedAt(ts: TypeScript, guards: FileGuards, node: ts.Node): Guard[] {
  const passed: Guard[] = [];
  for (let outer = node; !ts.isSourceFile(outer);) {
    outer = outer.parent;
    if (isGuardBlock(ts, outer))
      passed.push(...(guards.byBlock.get(outer) ?? []).filter(({ statement }) => statement.end <= node.pos).reverse());
    const isInlined = (): boolean =>
      guards.byStatement.get(ts.findAncestor(outer, ts.isStatement) ?? outer)?.arrow === outer;
    if ((ts.isFunctionLike(outer) && !isInlined()) || ts.isPropertyDeclaration(outer)) break;
  }
  return passed.filter((guard) => !isDismissedAt(ts, guard, node));
}
