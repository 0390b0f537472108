// The questions that a file's scopes can spare a checker in another process. One in this process answers sooner than they do.
import type ts from "typescript";
import { scopesOf, type Binding } from "../syntax/scopes";
import { perProgram, type Checking } from "./checking";

function bindingAt({ ts, rehearse }: Checking, node: ts.Node): Binding | undefined {
  return rehearse && ts.isIdentifier(node) ? scopesOf(ts, node.getSourceFile()).bindingOf(node) : undefined;
}

/** The parameter or variable of the same file that `name` stands for, where the scopes are asked. */
export function variableAt(checking: Checking, name: ts.Identifier): ts.Declaration | undefined {
  const { ts } = checking;
  const declaration = bindingAt(checking, name)?.name.parent;
  return declaration && (ts.isParameter(declaration) || ts.isVariableDeclaration(declaration))
    ? declaration
    : undefined;
}

const firstsByMember = perProgram<Checking, Binding, Map<string, ts.Expression>>(() => new Map());

/** The first reference that was seen of those that surely have the symbol of `reference`. */
export function firstLike(checking: Checking, reference: ts.Expression): ts.Expression {
  const { ts } = checking;
  const [root, member] = ts.isPropertyAccessExpression(reference)
    ? [reference.expression, reference.name.text]
    : [reference, ""];
  const binding = bindingAt(checking, root);
  // The members of a variable depend on how it was narrowed.
  const firsts =
    binding && (!member || ts.isNamespaceImport(binding.name.parent)) ? firstsByMember(checking, binding) : undefined;
  if (!firsts?.has(member)) firsts?.set(member, reference);
  return firsts?.get(member) ?? reference;
}
