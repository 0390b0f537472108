// The index of what tags and options say must be finished: the names under which such a value can be had.
import type ts from "typescript";
import { oncePerMarkIndex, type ProgramContext } from "../context";
import { configuredIn } from "../specs/entries";
import { filesByHint } from "../specs/origins";
import { byLastNameOf } from "../specs/specifiers";
import { taggedDeclaration } from "../specs/tag-targets";
import { nameOf } from "../syntax/expressions";
import { isTypeDeclaration } from "../syntax/holders";
import { matchesIn } from "../syntax/scan";
import { tagsOf } from "../syntax/tags";
import { isLibName, type TypeScript } from "../syntax/typescript";
import { walk } from "../syntax/walk";
import { oncePerProgram } from "../types/checking";
import { isDefaultExport, takersNamed, takersOfDefault } from "./takers";

/** The declarations that have a `@mustConsume`. */
function taggedIn(context: ProgramContext): ts.Node[] {
  const { ts } = context;
  return (filesByHint(context).get("mustConsume") ?? [])
    .flatMap((file) => tagsOf(ts, parsed(context, file)).all)
    .flatMap(({ name, target }) => (name === "mustConsume" && target ? taggedDeclaration(ts, target) : []));
}

/** Of a library's file, the list of a native program has only the name and the text. */
function parsed({ program }: ProgramContext, file: ts.SourceFile): ts.SourceFile {
  return program.getSourceFile(file.fileName) ?? file;
}

function filesWith(context: ProgramContext, word: string): ts.SourceFile[] {
  const namesLib = context.options.mustConsume.some(({ from }) => from === "lib");
  return context.program.getSourceFiles().filter((file) => (namesLib || !isLibName(file)) && file.text.includes(word));
}

/** The last names of the entries, without their `new`. */
function configuredNames(context: ProgramContext): string[] {
  return [...byLastNameOf(configuredIn(context).mustConsume).keys()].map((key) => key.replace("new ", ""));
}

export const hasAuthoredMarks = oncePerMarkIndex(
  (context: ProgramContext) => context.options.mustConsume.length > 0 || filesByHint(context).has("mustConsume"),
);

/** The names of what is marked, and whether any of it may be a type. False if a mark has no one name. */
export const authoredMarksIn = oncePerMarkIndex((context: ProgramContext) => {
  const { ts } = context;
  const [tagged, configured] = [taggedIn(context), configuredNames(context)];
  const names = [...tagged.map((it) => nameOf(ts, ts.isConstructorDeclaration(it) ? it.parent : it)), ...configured];
  const words = names.filter((it): it is string => /^[\w$]+$/.test(it ?? ""));
  if (words.length < names.length || context.options.mustConsume.some(({ name }) => name === undefined)) return false;
  const declaresType = (word: string): boolean => {
    const declaration = new RegExp(
      `\\b(?:class|interface|type|enum)\\s+${word.replaceAll("$", "\\$")}(?![\\w$])|${word.replaceAll("$", "\\$")}\\s*=\\s*class\\b`,
    );
    return filesWith(context, word).some(({ text }) => declaration.test(text));
  };
  return { words, hasTypes: tagged.some((it) => isTypeDeclaration(ts, it)) || configured.some(declaresType) };
});

/** Where `word` stands in a type, an import or an export. Only the nodes whose text has it are entered. */
function typeMentionsOf({ ts }: ProgramContext, file: ts.SourceFile, word: string): ts.Node[] {
  const places = matchesIn(file.text, word, /[\w$]+/y).flatMap(({ at, written }) => (written === word ? at : []));
  const mentions: ts.Node[] = [];
  const takers = [ts.isTypeNode, ts.isQualifiedName, ts.isImportOrExportSpecifier, ts.isExportAssignment];
  let next = 0;
  walk(ts, file, (node) => {
    while ((places[next] ?? Infinity) < node.pos) next++;
    if ((places[next] ?? Infinity) >= node.end) return false;
    if ((ts.isIdentifier(node) || ts.isStringLiteral(node)) && node.text === word) {
      const { parent } = ts.isPropertyAccessExpression(node.parent) ? node.parent : node;
      if (takers.some((is) => is(parent))) mentions.push(node);
    }
    return true;
  });
  return mentions;
}

/** The nearest declaration that takes its type, or a part of that, from `mention`. */
function declarationAround(ts: TypeScript, mention: ts.Node): ts.Node | undefined {
  const declares = (it: ts.Node): boolean =>
    isDefaultExport(ts, it) || (!ts.isExpression(it) && nameOf(ts, it) !== undefined);
  return ts.findAncestor(mention.parent, declares);
}

/** The names that the project gives to what `file` exports as a whole or by default. */
function namesTaking(context: ProgramContext, file: ts.SourceFile, word: string): string[] {
  const takers = [...(takersOfDefault(context).get(file) ?? []), ...(takersNamed(context).get(word) ?? [])];
  return takers.flatMap(({ parent }) => nameOf(context.ts, parent) ?? []);
}

/**
 * The marked names, and those of all that is declared in terms of them, in libraries too: `Pool.take(): Link`,
 * `class Secure extends Link`, `export { open as connect }`. False if there is no such list.
 */
export const authoredNamesIn = oncePerProgram((context: ProgramContext): Set<string> | false => {
  const { ts } = context;
  const marks = authoredMarksIn(context);
  if (!marks) return false;
  const words = new Set(marks.words);
  const addDeclared = (declaration: ts.Node, word: string): void => {
    const name = nameOf(ts, declaration);
    const taken = isDefaultExport(ts, declaration)
      ? namesTaking(context, declaration.getSourceFile(), name ?? word)
      : [];
    for (const it of [name ?? [], taken].flat()) words.add(it);
  };
  for (const declaration of taggedIn(context)) addDeclared(declaration, "");
  for (const word of words) {
    for (const file of filesWith(context, word))
      for (const mention of typeMentionsOf(context, parsed(context, file), word)) {
        const declaration = declarationAround(ts, mention);
        if (declaration) addDeclared(declaration, word);
      }
  }
  return words;
});
