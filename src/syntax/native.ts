// TypeScript 7's syntax, in the shape that the rest of the code knows. Most functions have the same name there; these are the others.
import type ts from "typescript";
import type * as Ast from "typescript-7/ast";
import type * as Sync from "typescript-7/sync";
import { commentAt } from "./comments";
import { lazy } from "./memo";
import type { TypeScript } from "./typescript";

/** The modules of the project's own TypeScript 7. */
export interface NativeModules {
  version: string;
  ast: typeof Ast;
  sync: typeof Sync;
}

/** The two compilers declare their nodes apart, but a node of 7 has all that we read of one of 6. */
export function asNode(node: Ast.Node): ts.Node {
  return node as unknown as ts.Node;
}

/** The other way round, for a node that came from 7. */
export function asNativeNode(node: ts.Node): Ast.Node {
  return node as unknown as Ast.Node;
}

function createTests({ ast }: NativeModules): Record<string, (node: Ast.Node) => boolean> {
  const { SyntaxKind: Kind } = ast;
  const among = (...kinds: Ast.SyntaxKind[]): ((node: Ast.Node) => boolean) => {
    const set = new Set(kinds);
    return ({ kind }) => set.has(kind);
  };
  // A hole in an array pattern is an element with no name.
  const isHole = (node: Ast.Node): boolean => ast.isBindingElement(node) && !node.name;
  const holdsItsBlock = among(Kind.TryStatement, Kind.CatchClause);
  const takesInitializer = among(
    ...[Kind.VariableDeclaration, Kind.Parameter, Kind.BindingElement],
    ...[Kind.PropertyDeclaration, Kind.PropertyAssignment, Kind.EnumMember],
  );
  const isKeywordValue = among(Kind.ThisKeyword, Kind.TrueKeyword, Kind.FalseKeyword, Kind.NullKeyword);
  return {
    isParameter: among(Kind.Parameter),
    isStringLiteralLike: among(Kind.StringLiteral, Kind.NoSubstitutionTemplateLiteral),
    isClassLike: among(Kind.ClassDeclaration, Kind.ClassExpression),
    isMethodSignature: among(Kind.MethodSignature),
    isPropertySignature: among(Kind.PropertySignature),
    isGetAccessor: among(Kind.GetAccessor),
    isSetAccessor: among(Kind.SetAccessor),
    isAccessor: among(Kind.GetAccessor, Kind.SetAccessor),
    hasOnlyExpressionInitializer: (node) => takesInitializer(node) && !isHole(node),
    isCallLikeExpression: (node) =>
      ast.isBinaryExpression(node)
        ? node.operatorToken.kind === Kind.InstanceOfKeyword
        : ast.isCallLikeExpression(node) || ast.isJsxOpeningFragment(node),
    isLiteralExpression: ({ kind }) => kind >= Kind.FirstLiteralToken && kind <= Kind.LastLiteralToken,
    isBindingElement: (node) => ast.isBindingElement(node) && !isHole(node),
    isOmittedExpression: (node) => ast.isOmittedExpression(node) || isHole(node),
    isTypeNode: (node) => (ast.isTypeNode(node) && !isKeywordValue(node)) || ast.isExpressionWithTypeArguments(node),
    isExpression: (node) =>
      (ast.isExpression(node) && !ast.isJsxExpression(node)) || ast.isOmittedExpression(node) || isHole(node),
    isStatement: (node) =>
      ast.isStatement(node) && !(ast.isBlock(node) && (holdsItsBlock(node.parent) || ast.isFunctionLike(node.parent))),
  };
}

export function createNativeSyntax(modules: NativeModules): TypeScript {
  const { ast, sync, version } = modules;
  const { Reparsed } = ast.NodeFlags;
  /** In JavaScript, 7 adds nodes for what JSDoc declares. Only a cast has code of the user's inside it. */
  const isWritten = (node: Ast.Node): boolean => !(node.flags & Reparsed) || ast.isExpression(node);
  const isJavaScript = (node: Ast.Node): boolean => !!(node.flags & ast.NodeFlags.JavaScriptFile);

  const others = {
    version,
    SyntaxKind: { ...ast.SyntaxKind, EndOfFileToken: ast.SyntaxKind.EndOfFile },
    ...{
      SymbolFlags: sync.SymbolFlags,
      TypeFlags: sync.TypeFlags,
      ObjectFlags: sync.ObjectFlags,
      CheckFlags: sync.CheckFlags,
    },
    ...{ TypePredicateKind: sync.TypePredicateKind, ModuleKind: sync.ModuleKind },
    OperationCanceledException: class extends Error {},
    forEachChild<Found>(
      node: Ast.Node,
      visit: (child: Ast.Node) => Found,
      visitList?: (list: readonly Ast.Node[]) => Found,
    ) {
      if (!isJavaScript(node)) return node.forEachChild(visit, visitList);
      return node.forEachChild(
        (child) => (isWritten(child) ? visit(child) : undefined),
        visitList && ((list) => visitList(list.filter(isWritten))),
      );
    },
    walkUpBindingElementsAndPatterns: (element: Ast.Node) =>
      ast.findAncestor(element, (it) => ast.isVariableDeclaration(it) || it.kind === ast.SyntaxKind.Parameter),
    createScanner: (
      _: unknown,
      skipsTrivia: boolean,
      variant: Ast.LanguageVariant,
      text: string,
      __: unknown,
      start?: number,
      length?: number,
    ) => ast.createScanner(skipsTrivia, variant, text, start, length),
    getCheckFlags: ({ checkFlags }: Sync.Symbol) => checkFlags,
    // Referenced projects are always read from their source.
    getOutputFileNames: () => [],
    getEmitScriptTarget: ({ target }: Sync.CompilerOptions) => target ?? ast.ScriptTarget.ESNext,
    getEmitModuleFormatOfFileWorker: (
      { impliedNodeFormat }: ts.SourceFile,
      { module = sync.ModuleKind.ESNext }: Sync.CompilerOptions,
    ) => (module >= sync.ModuleKind.Node16 && module <= sync.ModuleKind.NodeNext ? impliedNodeFormat : module),
  };
  // A test runs the rules on this, and another compares each test of a node with its twin in 6.
  return { ...ast, ...createTests(modules), ...others } as unknown as TypeScript;
}

const DIRECTIVE = /(?:\/\/\/?|\/\*[*\s]*|^[ \t]*\*)[ \t]*@ts-(?:ignore|expect-error)/gm;

function errorDirectivesIn(ts: TypeScript, file: ts.SourceFile): { range: ts.TextRange }[] {
  return [...file.text.matchAll(DIRECTIVE)].flatMap(({ index, 0: written }) => {
    const comment = commentAt(ts, file, index + written.length - 1);
    const lastLine = comment && Math.max(comment.start, file.text.lastIndexOf("\n", comment.end - 1) + 1);
    const counts =
      comment && (comment.style === "line" ? comment.start === index : index + written.length > (lastLine ?? 0));
    return counts ? [{ range: { pos: lastLine ?? 0, end: comment.end } }] : [];
  });
}

function checkDirectiveIn(ts: TypeScript, { text }: ts.SourceFile): { enabled: boolean } | undefined {
  const words = (ts.getLeadingCommentRanges(text, 0) ?? []).map(({ pos, end }) =>
    /^\/\/\/?\s*@ts-(no)?check\b/.exec(text.slice(pos, end)),
  );
  const last = words.findLast(Boolean);
  return last ? { enabled: !last[1] } : undefined;
}

/** Gives a file what the parser of 6 notes on it, and 7 keeps in its own process. */
export function asSourceFile(
  ts: TypeScript,
  remote: Ast.SourceFile,
  known: { impliedNodeFormat: number | undefined; syntaxErrors: readonly unknown[] },
): ts.SourceFile {
  const file = asNode(remote).getSourceFile();
  const lazily = (get: () => unknown): PropertyDescriptor => ({ get: lazy(get), configurable: true });
  return Object.defineProperties(file, {
    impliedNodeFormat: { value: known.impliedNodeFormat, configurable: true },
    parseDiagnostics: { value: known.syntaxErrors, configurable: true },
    commentDirectives: lazily(() => errorDirectivesIn(ts, file)),
    checkJsDirective: lazily(() => checkDirectiveIn(ts, file)),
  });
}
