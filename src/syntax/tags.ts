import type ts from "typescript";
import { bodyOf, commentAt, isOnOneLine, opensComment, type Comment } from "./comments";
import { append, perFile } from "./memo";
import { isGuardName, spellingsIn, type Spelling, type TagName } from "./tag-names";
import type { Span, TypeScript } from "./typescript";

/** A tag in a comment. Its span covers the `@` and the word. */
export interface Tag extends Span, Spelling {
  /** The words after the tag, on one line. */
  text: string;
  comment: Comment;
  /** What the tag is written on; nothing when no node follows it. */
  target: ts.Node | undefined;
}

export interface FileTags {
  /** Every tag and near miss, in source order. */
  all: Tag[];
  /** The tags that are spelt right and stand in a comment of a style that they allow. */
  byTarget: Map<ts.Node, Tag[]>;
  /** The guard tags that read as if they were meant, but do not count where they stand in their comment. */
  passedOver: Tag[];
}

const CODE_OR_LINK = /```[\s\S]*?(?:```|$)|`[^`\n]*`|\{@[a-z]+\b[^}]*\}/gi;
const FILE_TAG = /(?<=[\s*])@(?:file|fileoverview|module|packageDocumentation)\b/;

/** The words after the tag at `index` of a comment's body; nothing if it does not count as a tag there. */
function readTagText(body: string, index: number, length: number, style: Comment["style"]): string | undefined {
  const before = body.slice(0, index);
  if (style !== "doc") return opensComment(before, style) ? tidy(body.slice(index + length)) : undefined;
  const prose = body.replace(CODE_OR_LINK, (code) => "x".repeat(code.length));
  if (prose[index] !== "@" || !/(?:\s|^\s*\*+)$/m.test(before.slice(before.lastIndexOf("\n") + 1) || " "))
    return undefined;
  const end = prose.slice(index + length).search(/\s\**@[a-z]|\n[ \t*]*\r?\n/i);
  return tidy(body.slice(index + length, end < 0 ? undefined : index + length + end));
}

/** A word that makes the tag after it the thing that a sentence talks about. */
const MENTIONS =
  /\b(?:an?|the|this|that|no|not|is|was|be|of|to|in|into|for|from|with|without|by|via|as|like|than|about|and|or|see|us(?:e[sd]?|ing)|needs?|add|try|prefer)\s+$/i;

/** Whether the word has only marks before it on its line, as after `/*!`, or ends a sentence that is not about it. */
function readsAsTag(body: string, start: number, end: number): boolean {
  const prose = body.replace(CODE_OR_LINK, (code) => "x".repeat(code.length));
  const before = prose.slice(prose.lastIndexOf("\n", start) + 1, start);
  const [after = ""] = prose.slice(end).split("\n", 1);
  // Code that is commented out, a quotation, or an address.
  if (prose[start] !== "@" || /\/[/*]|["'\w]$/.test(before)) return false;
  if (/^[\s*/]*![\s*]*$/.test(before)) return true;
  if (!/[\p{L}\d]/u.test(before) && /^\s+[-–—]\s/.test(after)) return true;
  return /^[\s.!;)\]*=-]*$/.test(after) && !MENTIONS.test(before);
}

function tidy(text: string): string {
  return text
    .replace(/\n\s*\*+/g, " ")
    .replace(/\s+/g, " ")
    .replace(/ ?\*+$/, "")
    .trim();
}

function canHoldAll(ts: TypeScript, node: ts.Node | undefined): boolean {
  return !!node && (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node));
}

/** A comment at the top of a file speaks for the file, unless it is plainly the doc of a class or its kin. */
function isFileHeader(ts: TypeScript, text: string, comment: Comment): boolean {
  if (comment.previousTokenEnd > 0) return false;
  if (FILE_TAG.test(text.slice(comment.start, comment.end))) return true;
  if (/\n\s*\n|\/\*\*/.test(text.slice(comment.end, comment.nextTokenStart))) return true;
  return !canHoldAll(ts, comment.following);
}

function targetOf(ts: TypeScript, file: ts.SourceFile, tag: Omit<Tag, "target" | "text">): ts.Node | undefined {
  const { text } = file;
  const { previousTokenEnd, nextTokenStart, following, enclosing } = tag.comment;
  if (tag.name.endsWith("All") && isFileHeader(ts, text, tag.comment)) return file;
  const trails = previousTokenEnd > 0 && isOnOneLine(text, previousTokenEnd, tag.start);
  if (trails && !isOnOneLine(text, tag.comment.end, nextTokenStart)) return undefined;
  // Between a declaration's decorators or modifiers and its name.
  if (ts.canHaveModifiers(enclosing) && enclosing.modifiers?.some((modifier) => modifier.end === previousTokenEnd))
    return enclosing;
  return following?.kind === ts.SyntaxKind.EndOfFileToken ? undefined : following;
}

export const spellingsOfFile = perFile((_, { text }) => spellingsIn(text));

/** Reads tags from comment text, because `tsc` does not parse JSDoc and asking it to would slow every build. */
export const tagsOf = perFile((ts, file): FileTags => {
  const tags: FileTags = { all: [], byTarget: new Map(), passedOver: [] };

  let comment: Comment | undefined;
  for (const spelling of spellingsOfFile(ts, file)) {
    const { start, end } = spelling;
    // As in the name of a package, `@scoped/name`.
    if (/[\w/-]/.test(file.text.charAt(end))) continue;
    if (!comment || comment.end <= start) comment = commentAt(ts, file, start);
    if (!comment) continue;
    const { body, offset } = bodyOf(file.text, comment);
    const text = readTagText(body.replace(/\r(?!\n)/g, "\n"), start - offset, end - start, comment.style);
    const placed = { ...spelling, comment };
    const tag: Tag = { ...placed, text: text ?? "", target: targetOf(ts, file, placed) };
    if (text === undefined) {
      if (isGuardName(tag.name) && !tag.misspelt && readsAsTag(body, start - offset, end - offset))
        tags.passedOver.push(tag);
      continue;
    }
    tags.all.push(tag);
    if (tag.target && !tag.misspelt && (comment.style === "doc" || isGuardName(tag.name)))
      append(tags.byTarget, tag.target, tag);
  }
  return tags;
});

/** The node that carries the comment of `node`, when that is not `node` itself: `const a = 1` for `a = 1`. */
function commentHolderOf(ts: TypeScript, node: ts.Node): ts.Node | undefined {
  if (ts.isVariableDeclaration(node) && ts.isVariableDeclarationList(node.parent))
    return node.parent.declarations[0] === node ? node.parent.parent : undefined;
  if (ts.isBinaryExpression(node) && ts.isExpressionStatement(node.parent)) return node.parent;
  return undefined;
}

/** The tags written on a declaration. */
export function tagsOn(ts: TypeScript, node: ts.Node): Tag[] {
  const { byTarget } = tagsOf(ts, node.getSourceFile());
  if (byTarget.size === 0) return [];
  const holder = commentHolderOf(ts, node);
  return [...(byTarget.get(node) ?? []), ...((holder && byTarget.get(holder)) ?? [])];
}

export function findTag(ts: TypeScript, node: ts.Node, name: TagName): Tag | undefined {
  return tagsOn(ts, node).find((tag) => tag.name === name);
}

/** The author's reason: the tag's text without the dash or colon that sets it off. */
export function reasonOf(text: string): string | undefined {
  return text.replace(/^[-–—:.,\s]+/, "") || undefined;
}

/** Splits `commit rollback - reason` into the names and the reason. */
export function namesAndReason(tag: Tag): { names: string[]; reason: string | undefined } {
  const dash = tag.text.search(/(?:^|\s)[-–—]+(?:\s|$)|:/);
  const names = (dash < 0 ? tag.text : tag.text.slice(0, dash)).split(/[\s,|]+/);
  return {
    names: names.map((name) => name.replace(/[`[\]]|\(\)/g, "")).filter(Boolean),
    reason: dash < 0 ? undefined : reasonOf(tag.text.slice(dash)),
  };
}
