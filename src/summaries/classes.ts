// The members of a class that begin and end the life of its instances.
import type ts from "typescript";
import { perNode, type ProgramContext } from "../context";
import { tearsDown } from "../specs/guesses";
import { verdictOn } from "../specs/owed-values";
import { hasModifier, isInlineFunction } from "../syntax/expressions";
import { containerOf } from "../syntax/holders";
import { perObject } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";
import { childrenOf } from "../syntax/walk";
import { declarationsAt } from "../types/symbols";
import { noteRead } from "./engine";

export function writtenNameOfMember(ts: TypeScript, { name }: ts.ClassElement | ts.ObjectLiteralElement): string {
  return (name && ts.isComputedPropertyName(name) ? name.expression : name)?.getText() ?? "";
}

/** The code that runs when a member of an instance is called: a method, or a field that holds a function. */
export function methodIn(ts: TypeScript, member: ts.ClassElement): ts.FunctionLikeDeclaration | undefined {
  if (hasModifier(ts, member, ts.SyntaxKind.StaticKeyword)) return undefined;
  if (ts.isMethodDeclaration(member)) return member;
  const value = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
  return value && isInlineFunction(ts, value) ? value : undefined;
}

/** Whether a method is there for subclasses to replace, so that its own body tells little. */
export function isHook(ts: TypeScript, method: ts.Node): boolean {
  const { AbstractKeyword, PrivateKeyword, ProtectedKeyword } = ts.SyntaxKind;
  if (!ts.isMethodDeclaration(method) || !methodIn(ts, method) || ts.isPrivateIdentifier(method.name)) return false;
  const isInBase = ts.isClassLike(method.parent) && hasModifier(ts, method.parent, AbstractKeyword);
  return hasModifier(ts, method, ProtectedKeyword) || (isInBase && !hasModifier(ts, method, PrivateKeyword));
}

export interface TearDown {
  name: string;
  method: ts.FunctionLikeDeclaration;
}

/** The members of a class itself that end the life of its instances. */
export const tearDownsOf = perNode((context: ProgramContext, owner: ts.ClassLikeDeclaration): TearDown[] => {
  const { ts } = context;
  const verdict = verdictOn(context, owner);
  const finishers = typeof verdict === "object" ? verdict.protocol.methods : [];
  return owner.members.flatMap((member) => {
    const [name, method] = [writtenNameOfMember(ts, member), methodIn(ts, member)];
    return method && (tearsDown(name) || finishers.includes(name)) ? { name, method } : [];
  });
});

export interface Field {
  owner: ts.ClassLikeDeclaration;
  name: string;
  /** Whether nothing outside the class can reach it. */
  isPrivate: boolean;
}

/** The field of an instance that `target` is: `this.name`, or the name in a declaration. */
export function fieldAt(context: ProgramContext, target: ts.Node): Field | undefined {
  const { ts } = context;
  const isOwn = ts.isPropertyAccessExpression(target) && target.expression.kind === ts.SyntaxKind.ThisKeyword;
  const declaration = isOwn ? declarationsAt(context, target)[0] : ts.isMemberName(target) ? target.parent : undefined;
  if (!declaration || !(ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration))) return undefined;
  const owner = containerOf(ts, declaration);
  // A decorator may be what cleans up.
  const isDecorated = ts.isPropertyDeclaration(declaration) && childrenOf(ts, declaration).some(ts.isDecorator);
  if (!owner || !ts.isClassLike(owner) || isDecorated || hasModifier(ts, declaration, ts.SyntaxKind.StaticKeyword))
    return undefined;
  const isPrivate =
    ts.isPrivateIdentifier(declaration.name) || hasModifier(ts, declaration, ts.SyntaxKind.PrivateKeyword);
  return { owner, name: declaration.name.getText(), isPrivate };
}

/** The code of a class itself that runs when an instance is made. */
export const constructionOf = perObject((owner: ts.ClassLikeDeclaration, ts: TypeScript): ts.Node[] =>
  owner.members.filter((member) =>
    ts.isConstructorDeclaration(member)
      ? !!member.body
      : ts.isPropertyDeclaration(member) &&
        !!member.initializer &&
        !methodIn(ts, member) &&
        !hasModifier(ts, member, ts.SyntaxKind.StaticKeyword),
  ),
);

export function baseOf(ts: TypeScript, owner: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

/** A class and those that it extends, nearest first, as far as the project has their source. */
export function lineageOf(context: ProgramContext, first: ts.Node): ts.ClassLikeDeclaration[] {
  const { ts } = context;
  const classes = new Set([first].filter(ts.isClassLike));
  for (const owner of classes) {
    if (owner.getSourceFile().isDeclarationFile) return [...classes].slice(0, -1);
    noteRead(owner.getSourceFile().fileName);
    const base = baseOf(ts, owner);
    const declaration = base && declarationsAt(context, base).find(ts.isClassLike);
    if (declaration) classes.add(declaration);
  }
  return [...classes];
}
