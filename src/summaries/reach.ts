// All the code that may run when some code does. It errs on the side of too much, since it is read to find a clean-up.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { namesAnEnd, pauses, removes, subscribes } from "../specs/guesses";
import {
  argumentsOf,
  calleeOf,
  callOf,
  isAccess,
  isInvocation,
  isReference,
  isSelf,
  isWrapper,
  lastNameOf,
  memberNameOf,
  unwrapAwait,
  type Invocation,
} from "../syntax/expressions";
import { append, perFile } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { splitReference } from "../syntax/places";
import { isWritten, scopesOf } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { childrenOf, contains, walk, within } from "../syntax/walk";
import { bodyCalledBy } from "./bodies";

export interface Reach {
  /** The functions and expressions, each with all that is nested in it. */
  code: ReadonlySet<ts.Node>;
  calls: readonly Invocation[];
  /** The variables and members that it reads. */
  names: ReadonlySet<string>;
  /** Whether it may reach any member of its object, as a loop over `this` does. */
  isOpaque: boolean;
}

/** Past this many functions, a tear-down is taken to reach everything. */
const MAX_FUNCTIONS = 300;

/** What is assigned to `mention`, or added to the collection that it names. */
function valuesGivenAt(ts: TypeScript, mention: ts.Node): readonly ts.Node[] {
  let node = mention;
  while ((isAccess(ts, node.parent) && node.parent.expression === node) || isWrapper(ts, node.parent))
    node = node.parent;
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return isWritten(ts, node) ? [parent.right] : [];
  return node === mention ? [] : (callOf(ts, node)?.arguments ?? []);
}

/** The functions among `values`, and the names that may stand for one. The making of a value is no part of its use. */
function functionsIn(ts: TypeScript, values: readonly ts.Node[]): ts.Node[] {
  return values.flatMap((value): readonly ts.Node[] => {
    const inner = ts.isExpression(value) ? unwrapAwait(ts, value) : value;
    if (ts.isFunctionLike(inner) || (ts.isExpression(inner) && isReference(ts, inner))) return [inner];
    if (!isInvocation(ts, inner)) return ts.isToken(inner) ? [] : functionsIn(ts, childrenOf(ts, inner));
    const name = lastNameOf(ts, calleeOf(ts, inner));
    // What a timer or a subscription calls back does not run when its handle is used.
    if (
      subscribes(name) ||
      pauses(name) ||
      name === "setInterval" ||
      (ts.isNewExpression(inner) && name?.endsWith("Observer"))
    )
      return [];
    return functionsIn(ts, [calleeOf(ts, inner), ...argumentsOf(ts, inner)]);
  });
}

function codeOfVariable(context: ProgramContext, name: ts.Identifier): ts.Node[] {
  const { ts } = context;
  const scopes = scopesOf(ts, name.getSourceFile());
  const variable = scopes.bindingOf(name);
  if (!variable) return [];
  const declaration = variable.name.parent;
  if (ts.isFunctionDeclaration(declaration)) return variable.declarations.map(({ parent }) => parent);
  const source = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  const first = ts.isVariableDeclaration(source) && source.initializer ? [source.initializer] : [];
  // What listens to an imported bus does not run each time that the bus is used.
  const isImported = !!ts.findAncestor(declaration, ts.isImportDeclaration);
  const listens = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && subscribes(lastNameOf(ts, calleeOf(ts, parent)));
  const given = scopes.referencesTo(variable).flatMap((it) => valuesGivenAt(ts, it));
  return functionsIn(ts, [...first, ...given.filter((it) => !isImported || !listens(it))]);
}

/** Whether `call` sets a timer, removes a handler, or listens for an event, or to a stream of a service, whose name says nothing of an end. */
function hearsOfOtherThings(ts: TypeScript, call: ts.Node): boolean {
  if (!ts.isCallExpression(call)) return false;
  const callee = lastNameOf(ts, calleeOf(ts, call));
  if (!subscribes(callee)) return removes(callee) || pauses(callee) || callee === "setInterval";
  const [event] = call.arguments;
  const { path } = splitReference(ts, calleeOf(ts, call));
  const name =
    event && ts.isStringLiteralLike(event) ? event.text : path.length > 2 ? path.slice(1).join(" ") : undefined;
  return name !== undefined && !namesAnEnd(name);
}

/** The members of that name in any of `homes`, and what is put in them there. */
function codeOfOwnMember(ts: TypeScript, homes: readonly ts.Node[], name: string): ts.Node[] {
  // A component's props are no collection: what is given to one of them does not run when another is read.
  if (name === "props") return [];
  return homes.flatMap((home) => {
    const spelt = within(namesIn(ts, home.getSourceFile()).get(name) ?? [], home);
    return spelt.flatMap(({ parent }): readonly ts.Node[] => {
      if (ts.isPropertyAccessExpression(parent)) {
        const values = valuesGivenAt(ts, parent);
        return values[0] && hearsOfOtherThings(ts, values[0].parent) ? [] : functionsIn(ts, values);
      }
      if (ts.isPropertyDeclaration(parent) || ts.isPropertyAssignment(parent))
        return functionsIn(ts, parent.initializer ? [parent.initializer] : []);
      return ts.isMethodDeclaration(parent) || ts.isAccessor(parent) ? [parent] : [];
    });
  });
}

/** The names of a file by their spelling, with the private ones. */
export const namesIn = perFile((ts, file): ReadonlyMap<string, readonly ts.MemberName[]> => {
  const { identifiers } = nodesOf(ts, file);
  if (!file.text.includes("#")) return identifiers;
  const names = new Map<string, ts.MemberName[]>(identifiers);
  walk(ts, file, (node) => {
    if (ts.isPrivateIdentifier(node)) append(names, node.text, node);
    return true;
  });
  return names;
});

/** Whether `node` is the handler in the removal of a listener, which does not run it. */
function isRemoved(ts: TypeScript, node: ts.Node): boolean {
  const { parent } = node;
  return ts.isCallExpression(parent) && parent.arguments[1] === node && removes(lastNameOf(ts, calleeOf(ts, parent)));
}

/** `homes` are the classes, or the object, that `this` stands for in `roots`. */
export function reachOf(context: ProgramContext, roots: readonly ts.Node[], homes: readonly ts.Node[]): Reach {
  const { ts } = context;
  const [code, calls, names, members] = [new Set(roots), new Array<Invocation>(), new Set<string>(), new Set<string>()];
  let isOpaque = false;
  const visit = (node: ts.Node): ts.Node[] => {
    if (isInvocation(ts, node)) {
      calls.push(node);
      const body = bodyCalledBy(context, node);
      return typeof body === "object" && body.context === context ? [body.owner] : [];
    }
    if (isSelf(ts, node)) {
      const name = isAccess(ts, node.parent) ? memberNameOf(ts, node.parent) : undefined;
      isOpaque ||=
        name === undefined &&
        homes.some((home) => home.getSourceFile() === node.getSourceFile() && contains(home, node));
      if (name === undefined || members.has(name) || isRemoved(ts, node.parent)) return [];
      members.add(name);
      return codeOfOwnMember(ts, homes, name);
    }
    if (!ts.isMemberName(node)) return [];
    const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    if (!isWritten(ts, isMember ? node.parent : node)) names.add(node.text);
    return isMember || !ts.isIdentifier(node) || isRemoved(ts, node) ? [] : codeOfVariable(context, node);
  };
  for (const root of code) {
    if (code.size > MAX_FUNCTIONS) return { code, calls, names, isOpaque: true };
    walk(ts, root, (node) => {
      for (const more of visit(node)) code.add(more);
      return !ts.isTypeNode(node);
    });
  }
  return { code, calls, names, isOpaque };
}

export function isIn(ts: TypeScript, { code }: Reach, node: ts.Node): boolean {
  return !!ts.findAncestor(node, (it) => code.has(it));
}
