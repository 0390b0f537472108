import type ts from "typescript";
import { allows, type Claim } from "../flow/facts";
import type { Flow } from "../flow/graph";
import type { Step } from "../flow/step";
import { isAccess, isInvocation, isPlainAssignment, lastNameOf, unwrapAwait } from "../syntax/expressions";
import { isWritten, valueReferencesIn, type Binding } from "../syntax/scopes";
import { contains, someBelow } from "../syntax/walk";
import type { Checking } from "../types/checking";
import { OBJECT, typeGuardAt } from "../types/values";
import type { Obligation } from "./obligation";

/** Whether, past `step`, the analysis cannot tell that the duty is still open, and so must stay silent. */
export type Doubts = (step: Step, claim: Claim | undefined, holding: readonly Binding[]) => boolean;

const STATE_WORDS =
  /open|clos|done|activ|alive|state|status|finish|complet|releas|commit|roll|ended|destroy|dispos|pending|connected|transaction/i;

/** The branch that opens the value into a variable that outlives the branch. */
function openingBranchOf({ ts }: Flow, { start, first }: Obligation): ts.Node | undefined {
  if (first.is !== "moved") return undefined;
  return ts.findAncestor(start, (node) => {
    if (contains(node, first.to.scope)) return "quit";
    const { parent } = node;
    if (ts.isIfStatement(parent)) return node !== parent.expression;
    if (ts.isConditionalExpression(parent)) return node !== parent.condition;
    return (
      ts.isCaseOrDefaultClause(node) ||
      (ts.isBinaryExpression(parent) && parent.right === node && !isPlainAssignment(ts, parent))
    );
  });
}

export function createDoubts(flow: Flow, checking: Checking, obligation: Obligation): Doubts {
  const { ts, scopes, guards } = flow;
  const { duty, owner, endings } = obligation;
  const opening = openingBranchOf(flow, obligation);
  const isInGuard = (node: ts.Node): boolean => !!ts.findAncestor(node, (it) => guards.byStatement.has(it));
  const endsBothWays = endings.some(isInGuard) && !endings.every(isInGuard);
  /** The statements that have an ending in them. */
  const aroundEndings = new Set<ts.Node>();
  for (const ending of endings)
    ts.findAncestor(ending, (node) => node === owner || aroundEndings.has(node) || !aroundEndings.add(node));
  const decidesEnding = (test: ts.Node): boolean => aroundEndings.has(ts.findAncestor(test, ts.isStatement) ?? test);
  const endingTests = [...aroundEndings].filter(ts.isIfStatement).map(({ expression }) => expression);

  function isSetByClosure(name: ts.Identifier): boolean {
    const binding = scopes.bindingOf(name);
    const sets = (mention: ts.Identifier): boolean =>
      isWritten(ts, mention) || !!flow.handleSetBy(mention.parent.parent);
    return (
      !!binding &&
      flow.ownerOf(binding.name) === owner &&
      scopes.referencesTo(binding).some((it) => sets(it) && flow.ownerOf(it) !== owner)
    );
  }

  /** `i < 3` here and `i === 2` around another ending: relating those takes arithmetic. */
  function needsArithmetic(subject: ts.Node): boolean {
    if (!ts.isBinaryExpression(subject) || !/^[<>]=?$/.test(subject.operatorToken.getText()) || !decidesEnding(subject))
      return false;
    const operands = [subject.left, subject.right]
      .filter((it) => !ts.isLiteralExpression(it))
      .map((it) => it.getText());
    const isOperand = (node: ts.Node): boolean =>
      (ts.isIdentifier(node) || isAccess(ts, node)) && operands.includes(node.getText());
    return endingTests.some((test) => !contains(test, subject) && someBelow(ts, test, isOperand));
  }

  /** `tx.isOpen` may ask whether the value is finished, and `instanceof` whether it is there at all. */
  function asksAboutValue(subject: ts.Node): boolean {
    if (duty.isWide || ts.isTypeOfExpression(subject) || typeGuardAt(checking, subject)) return true;
    if (ts.isBinaryExpression(subject)) return subject.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    const member = ts.isCallExpression(subject) && subject.arguments.length === 0 ? subject.expression : subject;
    return isAccess(ts, member) && STATE_WORDS.test(lastNameOf(ts, member) ?? "");
  }

  return (step, claim, holding) => {
    const holds = (node: ts.Node): boolean =>
      ts.isIdentifier(node) && holding.some((holder) => holder === scopes.bindingOf(node));
    // A promise that rejects never gave a value.
    if (step.kind === "throws") return ts.isAwaitExpression(step.node) && holds(unwrapAwait(ts, step.node));
    // Which returns count as failures is not known, so a guard and a written call may share the work.
    if (step.kind === "verdict") return endsBothWays;
    if (!claim) return false;
    const { subject } = claim;
    if (holds(subject) && !duty.isWide) return !allows(claim.range, OBJECT);
    if (endings.length === 0) return false;
    // Any later test may be the opening one in other words, unless it does work of its own.
    if (opening && !contains(opening, step.node) && (decidesEnding(subject) || !isInvocation(ts, subject))) return true;
    const names = ts.isIdentifier(subject) ? [subject] : valueReferencesIn(ts, subject);
    return names.some(isSetByClosure) || needsArithmetic(subject) || (names.some(holds) && asksAboutValue(subject));
  };
}
