// The way from a call to the code that it runs. A file's findings depend on each body that is read, which hosts must know.
import type ts from "typescript";
import { createProgramContext, type ProgramContext, type Project } from "../context";
import { referencedSourceOf } from "../specs/origins";
import {
  calleeOf,
  hasModifier,
  isInlineFunction,
  isInvocation,
  nameOf,
  unwrap,
  type Access,
  type Invocation,
} from "../syntax/expressions";
import { isProperty } from "../syntax/holders";
import { append, firstDefined, perFile } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";
import { childrenOf, walk } from "../syntax/walk";
import { declarationCalledBy } from "../types/calls";
import { perProgram } from "../types/checking";
import { declarationsAt, holdersAt, overloadsOf } from "../types/symbols";
import { noteRead } from "./engine";

/** A function with its body, and the program that it is in. */
export interface Body {
  context: ProgramContext;
  owner: ts.FunctionLikeDeclaration;
  /** Whether a decorator or a wrapper, which may well cache its result, stands between it and the call. */
  isWrapped?: boolean;
}

function hasBody(ts: TypeScript, node: ts.Node | undefined): node is ts.FunctionLikeDeclaration {
  return !!node && ts.isFunctionLike(node) && "body" in node && !!node.body;
}

/** The names that lead to a declaration from the top of its file. They are the same in a source and its declaration file. */
function pathOf(ts: TypeScript, declaration: ts.Node): string {
  const names: string[] = [];
  ts.findAncestor(declaration, (node) => {
    const isNamed = !ts.isExpression(node) && !ts.isSourceFile(node) && nameOf(ts, node);
    if (isNamed) names.push(hasModifier(ts, node, ts.SyntaxKind.StaticKeyword) ? `static ${isNamed}` : isNamed);
    return false;
  });
  return names.join(".");
}

const declarationsByPath = perFile((ts, file) => {
  const byPath = new Map<string, ts.Node[]>();
  walk(ts, file, (node) => {
    if (ts.isFunctionLike(node) || ts.isVariableDeclaration(node) || isProperty(ts, node))
      append(byPath, pathOf(ts, node), node);
    return !ts.isBlock(node);
  });
  return byPath;
});

const contextOf = perProgram((_: ProgramContext, project: Project) => createProgramContext(project));

export function bodyAt(context: ProgramContext, declaration: ts.Node): Body | "unknown" | undefined {
  const { ts } = context;
  const file = declaration.getSourceFile();
  if (file.isDeclarationFile) {
    const fileName = referencedSourceOf(context, file);
    if (fileName === undefined) return undefined;
    const project = context.projectWith(fileName);
    const other = project && contextOf(context, project);
    const source = other?.program.getSourceFile(fileName);
    noteRead(fileName);
    const twins = source && declarationsByPath(ts, source).get(pathOf(ts, declaration));
    return other && twins ? firstDefined(twins, (twin) => bodyAt(other, twin)) : "unknown";
  }
  const initializer =
    ts.hasOnlyExpressionInitializer(declaration) && !ts.isParameter(declaration) ? declaration.initializer : undefined;
  const value = initializer && unwrap(ts, initializer);
  const candidates = [declaration, value, ...(ts.isFunctionLike(declaration) ? overloadsOf(context, declaration) : [])];
  const owner = candidates.find((it) => hasBody(ts, it));
  noteRead(file.fileName);
  if (owner || !value) return owner && { context, owner };
  // What a wrapper such as `traced(release)` gives may do whatever the function inside it does.
  return isInvocation(ts, value) && !ts.isNewExpression(value) ? "unknown" : undefined;
}

/** The function that `callee` stands for. It is `unknown` where the project has one that cannot be read. */
export function bodyOfCallee(
  context: ProgramContext,
  callee: ts.Expression,
  declaration: ts.Node | undefined,
): Body | "unknown" | undefined {
  if (isInlineFunction(context.ts, callee)) return { context, owner: callee };
  const found = [declaration ?? [], holdersAt(context, callee), declaration ? [] : declarationsAt(context, callee)]
    .flat()
    .map((it) => bodyAt(context, it));
  const body = found.find((it) => typeof it === "object");
  const isDecorated = !!body && childrenOf(context.ts, body.owner).some(context.ts.isDecorator);
  return body ? { ...body, isWrapped: isDecorated || found.includes("unknown") } : found.find(Boolean);
}

export function bodyCalledBy(context: ProgramContext, call: Invocation): Body | "unknown" | undefined {
  return bodyOfCallee(context, calleeOf(context.ts, call), declarationCalledBy(context, call));
}

/** The getter, method or initialiser behind a member of an object of the project. */
export function codeOfMember(context: ProgramContext, access: Access): ts.Node | undefined {
  const { ts } = context;
  const hasCode = (it: ts.Node): boolean => hasBody(ts, it) || (ts.isPropertyDeclaration(it) && !!it.initializer);
  const code = declarationsAt(context, access).find((it) => hasCode(it) && !ts.isSetAccessor(it));
  if (code) noteRead(code.getSourceFile().fileName);
  return code;
}
