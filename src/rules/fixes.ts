import type ts from "typescript";
import type { Fix } from "../reports/finding";
import type { Source } from "../syntax/discards";
import { isAsync, withWrappers } from "../syntax/expressions";
import { insertAt, type Span, type TextEdit, type TypeScript } from "../syntax/typescript";
import { contains, ownerOf } from "../syntax/walk";

/** Puts a unary operator before `node`, with parentheses where it would bind to only a part of it. */
function prefixEdits(ts: TypeScript, operator: "void" | "await", node: ts.Node): TextEdit[] {
  const isTight = ts.isLeftHandSideExpression(node) || ts.isAwaitExpression(node);
  return isTight
    ? [insertAt(node.getStart(), `${operator} `)]
    : [insertAt(node.getStart(), `${operator} (`), insertAt(node.end, ")")];
}

export function voidFix(ts: TypeScript, { node, awaited, root, isPart }: Source): Fix {
  const edits = prefixEdits(ts, "void", isPart ? root : withWrappers(ts, awaited ?? node));
  return { id: "void", title: "Drop the result on purpose with `void`", edits, certain: false };
}

/** Only a function's body can hold an `await`, and not its parameters or its name. */
export function canAwaitAt(ts: TypeScript, node: ts.Node): boolean {
  const owner = ownerOf(ts, node);
  const body = ts.isFunctionLike(owner) && "body" in owner ? owner.body : undefined;
  return isAsync(ts, owner) && !!body && contains(body, node);
}

/** Only a suggestion: the promise may be waiting for the very code that would then wait for it. */
export function awaitFix(ts: TypeScript, node: ts.Node, extraEdits: TextEdit[] = []): Fix {
  return {
    id: "await",
    title: "Await the promise",
    edits: [...extraEdits, ...prefixEdits(ts, "await", withWrappers(ts, node))],
    certain: false,
  };
}

export function spellingFix({ start, end }: Span, text: string): Fix {
  return { id: "spelling", title: `Change to ${text}`, edits: [{ start, end, text }], certain: true };
}
