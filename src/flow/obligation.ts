import type ts from "typescript";
import type { Duty } from "../marks/duties";
import type { Marks } from "../marks/marks";
import { OBJECT } from "../marks/values";
import { isAssignmentOperator, isReference, unwrapAwait } from "../syntax/expressions";
import { isInType, isWritten, valueReferencesIn, type Binding } from "../syntax/scopes";
import { contains, runsApart } from "../syntax/walk";
import { allows, type Claim } from "./facts";
import { fateOf, type Fate } from "./fates";
import type { Flow } from "./graph";
import type { Step } from "./step";

/** One duty, and everything that its function does with the value. */
export interface Obligation {
  duty: Duty;
  /** The call or the parameter at which the duty starts. */
  start: ts.Node;
  owner: ts.Node;
  /** Where the value goes first. */
  first: Fate;
  /** The variables that may come to hold the value. */
  holders: Binding[];
  /** What each mention of a holder does, and each closure that ends the duty. */
  uses: Map<ts.Node, { of: Binding; fate: Fate }>;
  /** The keys of `uses` that end the duty. */
  endings: ts.Node[];
}

/** The function or class around `mention` that is created in `owner`. */
function closureAround(flow: Flow, mention: ts.Node, owner: ts.Node): ts.Node | undefined {
  const { ts } = flow;
  let closure: ts.Node | undefined;
  for (let node = mention; node !== owner; node = node.parent)
    if ((runsApart(ts, node) || ts.isClassLike(node) || ts.isModuleDeclaration(node)) && !flow.isInlined(node))
      closure = node;
  return closure;
}

/** Follows the value through the variables of its function. Nothing if there is no duty left, or it cannot be followed. */
export function traceObligation(flow: Flow, marks: Marks, duty: Duty, start: ts.Node): Obligation | undefined {
  const { ts, scopes } = flow;
  const parameter = ts.isParameter(start) ? flow.localAt(start.name) : undefined;
  const first: Fate = parameter
    ? { is: "moved", to: parameter, write: start }
    : ts.isParameter(start)
      ? { is: "ended" }
      : fateOf(flow, marks, duty, start);
  if (first.is === "ended") return undefined;
  const owner = flow.ownerOf(start);
  const holders = new Set(first.is === "moved" ? [first.to] : []);
  const uses: Obligation["uses"] = new Map();

  for (const holder of holders)
    for (const mention of scopes.referencesTo(holder)) {
      if (isInType(ts, mention)) continue;
      const closure = closureAround(flow, mention, owner);
      const { parent } = mention;
      if (isWritten(ts, mention)) {
        if (closure || !ts.isBinaryExpression(parent) || !isAssignmentOperator(ts, parent.operatorToken.kind))
          return undefined;
        continue;
      }
      const fate = fateOf(flow, marks, duty, mention);
      // What the functions of a module share lives as long as the program, and what it exports is handed on.
      if ((closure && holder.scope === owner && !runsApart(ts, owner)) || ts.isExportSpecifier(parent))
        return undefined;
      if (!closure) uses.set(mention, { of: holder, fate });
      if (!closure && fate.is === "moved") holders.add(fate.to);
      if (!closure || fate.is === "kept") continue;
      if (ts.isFunctionDeclaration(closure) || closure.pos < start.end) return undefined;
      uses.set(closure, { of: holder, fate: { is: "ended" } });
    }
  const endings = [...uses].flatMap(([node, { fate }]) => (fate.is === "ended" ? [node] : []));
  return { duty, start, owner, first, holders: [...holders], uses, endings };
}

/** The branch that opens the value into a variable that outlives the branch. */
function openingBranchOf({ ts }: Flow, { start, first }: Obligation): ts.Node | undefined {
  if (first.is !== "moved") return undefined;
  return ts.findAncestor(start, (node) => {
    if (node === first.to.scope || contains(node, first.to.scope)) return "quit";
    const { parent } = node;
    if (ts.isIfStatement(parent) || ts.isConditionalExpression(parent))
      return node !== (ts.isIfStatement(parent) ? parent.expression : parent.condition);
    return (
      ts.isCaseOrDefaultClause(node) ||
      (ts.isBinaryExpression(parent) && parent.right === node && !isAssignmentOperator(ts, parent.operatorToken.kind))
    );
  });
}

/** Gives the test for steps past which the analysis cannot tell whether the duty is still open, and so stays silent. */
export function createDoubts(
  flow: Flow,
  obligation: Obligation,
): (step: Step, claim: Claim | undefined, holding: readonly Binding[]) => boolean {
  const { ts, scopes, guards } = flow;
  const { duty, owner, endings } = obligation;
  const opening = openingBranchOf(flow, obligation);
  const isInGuard = (node: ts.Node): boolean => !!ts.findAncestor(node, (it) => guards.byStatement.has(it));
  const endsBothWays = endings.some(isInGuard) && !endings.every(isInGuard);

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
    if (opening && !contains(opening, step.node)) return true;
    const names = ts.isIdentifier(subject) ? [subject] : valueReferencesIn(ts, subject);
    if (names.some(isSetByClosure)) return true;
    // `if (tx.isOpen)` may ask whether the value is finished, and `instanceof` whether it is there at all.
    const callee = ts.isCallExpression(subject) && subject.arguments.length === 0 ? subject.expression : undefined;
    const asksState =
      ts.isExpression(subject) &&
      (isReference(ts, subject) || (!!callee && /\.(?:is|has|in)[A-Z]\w*$/.test(callee.getText())));
    const asksKind =
      ts.isTypeOfExpression(subject) ||
      (ts.isBinaryExpression(subject) && subject.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword);
    return names.some(holds) && (duty.isWide || asksState || asksKind);
  };
}
