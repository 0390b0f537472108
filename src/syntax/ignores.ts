import type ts from "typescript";
import { bodyOf, commentAt, opensComment } from "./comments";
import { errorDirectivesOf } from "./internals";
import { perFile } from "./memo";
import { matchesIn } from "./scan";
import { lineOf, type Span, type TypeScript } from "./typescript";

export const IGNORE = "loose-ends-ignore";

export interface Ignore extends Span {
  /** The rule names as written. Without any, a file comment silences every rule. */
  rules: (Span & { name: string })[];
  wholeFile: boolean;
  /** The lines that it covers: those after it, through the first one that holds code. */
  firstLine: number;
  lastLine: number;
}

const IGNORE_WORD = new RegExp(`${IGNORE}(?:-file)?(?![\\w-])`, "y");
const JSX_COMMENTS = /^(?:\s|\{\s*\/\*(?:[^*]|\*(?!\/))*\*\/\s*\})*/;

export function ignoresOf(ts: TypeScript, file: ts.SourceFile): Ignore[] {
  const { text } = file;
  return matchesIn(text, IGNORE, IGNORE_WORD).flatMap(({ written: word, at: index }) => {
    const comment = commentAt(ts, file, index);
    if (!comment) return [];
    const { body, offset } = bodyOf(text, comment);
    if (!opensComment(body.slice(0, index - offset), comment.style)) return [];
    const listStart = index + word.length;
    const [list = ""] = body.slice(listStart - offset).split(/\s[-–—]+(?:\s|$)|:\s|\/\//, 1);
    const rules = [...list.matchAll(/[^\s,*:]+/g)].map(({ 0: name, index: at }) => ({
      name,
      start: listStart + at,
      end: listStart + at + name.length,
    }));
    const firstLine = lineOf(file, comment.end) + 1;
    // In JSX the comment stands in braces, and what follows is text.
    const codeStart = ts.isJsxExpression(comment.enclosing)
      ? comment.enclosing.end + (JSX_COMMENTS.exec(text.slice(comment.enclosing.end))?.[0].length ?? 0)
      : comment.nextTokenStart;
    const lastLine = Math.max(firstLine, lineOf(file, codeStart));
    return [{ start: comment.start, end: comment.end, rules, wholeFile: word !== IGNORE, firstLine, lastLine }];
  });
}

const errorDirectivesByLine = perFile(
  (_, file) =>
    new Map(
      errorDirectivesOf(file)
        .toReversed()
        .map((it) => [lineOf(file, it.end), it]),
    ),
);

/** The `ts-ignore` or `ts-expect-error` comment above `position`, found as the compiler finds it. */
export function errorDirectiveAbove(ts: TypeScript, file: ts.SourceFile, position: number): Span | undefined {
  const directives = errorDirectivesByLine(ts, file);
  if (directives.size === 0) return undefined;
  const starts = file.getLineStarts();
  for (let line = lineOf(file, position) - 1; line >= 0; line--) {
    const directive = directives.get(line);
    if (directive || !/^\s*(?:\/\/|$)/.test(file.text.slice(starts[line], starts[line + 1]))) return directive;
  }
  return undefined;
}
