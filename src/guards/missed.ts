// The last check before output. Guards are found through the tree, so this starts from the text.
import type ts from "typescript";
import { commentAt, innermostAt } from "../syntax/comments";
import { syntaxErrorsOf } from "../syntax/internals";
import { fileMayHoldGuards } from "../syntax/nodes";
import { guardLabelsIn, isGuardName } from "../syntax/tag-names";
import { spellingsOfFile, tagsOf } from "../syntax/tags";
import { lineOf, type Span, type TypeScript } from "../syntax/typescript";
import type { FileGuards } from "./guard";

const LITERAL = /^(?:(["'])[^]*\1|[`}][^]*(?:`|\$\{)|\/[^]*\/[a-z]*)$/;

/** Whether the word is a name or a part of a literal, by the tree and by the text alike. */
function isOtherCode(ts: TypeScript, file: ts.SourceFile, { start, end }: Span): boolean {
  const node = innermostAt(ts, file, end - 1);
  // The parser takes much for JSX text once it has lost its way.
  if (ts.isJsxText(node)) return syntaxErrorsOf(file).length === 0;
  const written = file.text.slice(node.getStart(file), node.end);
  if (ts.isIdentifier(node) || ts.isPrivateIdentifier(node))
    return (
      written === node.text &&
      node.end === end &&
      !(ts.isLabeledStatement(node.parent) && node.getStart(file) === start)
    );
  if (node.kind <= ts.SyntaxKind.LastTemplateToken) return LITERAL.test(written);
  return file.text.startsWith("#!") && lineOf(file, start) === 0;
}

/** The first tag or label that the text shows, and that is neither among `guards` nor refused. */
export function missedGuardIn(ts: TypeScript, file: ts.SourceFile, guards: FileGuards): Span | undefined {
  if (file.isDeclarationFile || !fileMayHoldGuards(ts, file)) return undefined;
  const { written, refusals } = guards;
  const known = new Set([
    ...written.map(({ statement }) => statement.getStart(file)),
    ...refusals.map(({ start }) => start),
  ]);
  const targets = new Map(tagsOf(ts, file).all.map(({ start, target }) => [start, target]));
  const isMissed = (word: Span): boolean => {
    if (known.has(word.start)) return false;
    if (targets.has(word.start)) return !known.has(targets.get(word.start)?.getStart(file) ?? -1);
    return !commentAt(ts, file, word.start) && !isOtherCode(ts, file, word);
  };
  const tags = spellingsOfFile(ts, file).filter(({ name, misspelt }) => isGuardName(name) && !misspelt);
  return [...tags, ...guardLabelsIn(file.text)].find(isMissed);
}

export function missedGuardError(file: ts.SourceFile, position: number): Error {
  return new Error(`the guard on line ${lineOf(file, position) + 1} was neither compiled nor refused`);
}
