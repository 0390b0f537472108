import type ts from "typescript";
import { guardsOf } from "../../guards/find";
import type { Guard } from "../../guards/guard";
import { commentAt } from "../../syntax/comments";
import { isGuardName, TAGS, type GuardName } from "../../syntax/tag-names";
import { lineOf, spanOf, type Span, type TypeScript } from "../../syntax/typescript";

const WHEN: Record<GuardName, string> = {
  scopeExit: "in whatever way",
  scopeSuccess: "without a throw: by its end, `return`, `break` or `continue`",
  scopeFailure: "by a throw or a rejected `await`",
};

/** The tags that may complete the word that is being typed after an `@` in a comment. */
function tagsAt(
  ts: TypeScript,
  file: ts.SourceFile,
  position: number,
): { tags: [string, string][]; typed: ts.TextSpan } {
  const [written = "", word = ""] =
    /(?<![\w`])@([\w-]*)$/.exec(file.text.slice(Math.max(position - 40, 0), position)) ?? [];
  const comment = written ? commentAt(ts, file, position - 1) : undefined;
  const tags = Object.entries(TAGS).filter(([name]) => comment && (comment.style === "doc" || isGuardName(name)));
  return { tags, typed: { start: position - word.length, length: word.length } };
}

export function completeTags(
  ts: TypeScript,
  file: ts.SourceFile,
  position: number,
  own: ts.CompletionInfo | undefined,
): ts.CompletionInfo | undefined {
  const { tags, typed } = tagsAt(ts, file, position);
  if (tags.length === 0) return own;
  const entries = tags.map(([name]) => ({
    name,
    kind: ts.ScriptElementKind.keyword,
    kindModifiers: "",
    sortText: "11",
    replacementSpan: typed,
  }));
  return {
    isGlobalCompletion: false,
    isMemberCompletion: false,
    isNewIdentifierLocation: false,
    ...own,
    entries: [...entries, ...(own?.entries ?? [])],
  };
}

export function describeTagEntry(
  ts: TypeScript,
  file: ts.SourceFile,
  position: number,
  name: string,
): ts.CompletionEntryDetails | undefined {
  const text = tagsAt(ts, file, position).tags.find(([tag]) => tag === name)?.[1];
  if (text === undefined) return undefined;
  return {
    name,
    kind: ts.ScriptElementKind.keyword,
    kindModifiers: "",
    displayParts: [{ kind: "text", text: `@${name}` }],
    documentation: [{ kind: "text", text }],
  };
}

/** The word that makes a statement a guard. */
function keywordOf(ts: TypeScript, { tag, label, arrow, statement, scoped }: Guard): Span {
  if (scoped) return spanOf(scoped.call.expression);
  return tag ?? spanOf(label?.label ?? (arrow && ts.findAncestor(arrow, ts.isCallExpression)?.expression) ?? statement);
}

export function hoverGuard(
  ts: TypeScript,
  file: ts.SourceFile,
  options: ts.CompilerOptions,
  position: number,
  own: ts.QuickInfo | undefined,
): ts.QuickInfo | undefined {
  const guards = guardsOf(ts, file, options);
  const guard = [...guards.byStatement.values()].find(
    (it) => keywordOf(ts, it).start <= position && position < keywordOf(ts, it).end,
  );
  if (!guard) return own;
  const { start, end } = keywordOf(ts, guard);
  const block = guard.statement.parent;
  const scope = ts.isSourceFile(block)
    ? "the top level of this module"
    : `the block that ends on line ${lineOf(file, block.end) + 1}`;
  const owner = ts.findAncestor(block, ts.isFunctionLike);
  const returned =
    owner && guards.failsWhen.has(owner) && (guard.scoped ?? guard.name !== "scopeExit")
      ? " A returned value that `failsWhen` picks counts as a throw."
      : "";
  const text = guard.scoped
    ? `When ${scope} is left, this ${guard.scoped.isAwaited ? "calls and awaits" : "calls"} the methods that \`${guard.scoped.variable.text}\` has: \`scopeSuccess()\` if nothing threw, \`scopeFailure(error)\` if the block or that did, and then \`scopeExit()\`.${returned}`
    : `This guard runs when ${scope} is left ${WHEN[guard.name]}.${returned} Guards run last to first, and read variables as they are then.`;
  return {
    kind: ts.ScriptElementKind.keyword,
    kindModifiers: "",
    displayParts: own?.displayParts ?? [{ kind: "keyword", text: guard.name }],
    textSpan: { start, length: end - start },
    documentation: [{ kind: "text", text }],
  };
}
