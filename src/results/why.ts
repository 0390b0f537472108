import type ts from "typescript";
import { presetsOf } from "../marks/entries";
import type { Inventory } from "../marks/inventory";
import { MAY_DISCARD, type Mark, type Verdict, type Why } from "../marks/mark";
import type { Project } from "../marks/project";
import { byLastNameOf, indexSpecifiers, type Origins } from "../marks/specifiers";
import { namePlaceOf, subjectOf, type Verdicts } from "../marks/verdicts";
import { normalToDrop } from "../presets/normal-to-drop";
import type { Source } from "../syntax/discards";
import {
  calleeOf,
  isAccess,
  isGenerator,
  isInvocation,
  lastNameOf,
  receiverOf,
  unwrap,
  type Invocation,
} from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import {
  callSignaturesOf,
  holderOf,
  holdersAt,
  isNothing,
  membersOfUnion,
  promisedBy,
  symbolAt,
  type Checking,
} from "../types/symbols";
import type { Exemptions } from "./exemptions";
import type { MarkedPart, TypeMarks } from "./type-marks";

/** An expression, and whether its value is awaited. */
interface Value {
  node: ts.Expression;
  awaited?: ts.AwaitExpression | boolean;
}

export interface Results {
  /** False when syntax and names already show that nothing marks this value. It checks no types. */
  mayBeMarked(value: Value): boolean;
  /** The same for the results of the function `reference`. */
  mayBeMarkedFunction(reference: ts.Expression): boolean;
  /** Why the value of `source` must be used. */
  whyOf(source: Value): Why | undefined;
  /** Why the result of calling the function `reference` must be used. */
  whyOfCalling(reference: ts.Expression): Why | undefined;
  markedPartsOf(source: Source): MarkedPart[];
}

export interface ResultParts {
  origins: Origins;
  verdicts: Verdicts;
  types: TypeMarks;
  exemptions: Exemptions;
  inventory: Inventory;
}

export function createResults(
  project: Project,
  checking: Checking,
  { origins, verdicts, types, exemptions, inventory }: ResultParts,
): Results {
  const { ts, checker } = checking;
  const { check, presets } = project.options;
  const droppable = indexSpecifiers(ts, origins, check === "everything" ? normalToDrop : []);
  const presetNames = byLastNameOf(presetsOf(project.options).mustUse);
  const hasOnlyBuiltInMarks = (): boolean => check === "marked" && !inventory.hasResultMarks();

  function mayNameBuiltInMark(callee: ts.Expression): boolean {
    if (!presets.includes("javascript")) return false;
    if (isAccess(ts, callee)) {
      const name = lastNameOf(ts, callee) ?? "";
      const receiver = unwrap(ts, callee.expression);
      if (presetNames.has(name) || lastNameOf(ts, receiver) === "Math") return true;
      if (name === "call" || name === "apply") return mayNameBuiltInMark(receiver);
      if (!ts.isIdentifier(receiver) || !((symbolAt(checking, receiver)?.flags ?? 0) & ts.SymbolFlags.ValueModule))
        return false;
    } else if (!ts.isIdentifier(callee)) return isGenerator(callee);
    const declaration = symbolAt(checking, callee)?.valueDeclaration;
    if (!declaration || ts.isBindingElement(declaration))
      return !!declaration && presetNames.has("*") && !ts.isParameter(ts.walkUpBindingElementsAndPatterns(declaration));
    const value =
      ts.isVariableDeclaration(declaration) && declaration.initializer
        ? unwrap(ts, declaration.initializer)
        : declaration;
    return isGenerator(value) || ts.isIdentifier(value) || isAccess(ts, value);
  }

  function mayBeMarked({ node, awaited }: Value): boolean {
    if (!isInvocation(ts, node))
      return (isAccess(ts, node) || (!!awaited && ts.isIdentifier(node))) && inventory.hasResultMarks();
    const callee = calleeOf(ts, node);
    if (callee.kind === ts.SyntaxKind.SuperKeyword || callee.kind === ts.SyntaxKind.ImportKeyword) return false;
    return !hasOnlyBuiltInMarks() || (!ts.isNewExpression(node) && mayNameBuiltInMark(callee));
  }

  /** A free `function*` does nothing until it is iterated. A method is left alone, because MobX runs those. */
  function generatorMark(callee: ts.Expression, declaration: ts.Node): Mark | undefined {
    if (!isGenerator(declaration) || ts.isMethodDeclaration(declaration) || !presets.includes("javascript"))
      return undefined;
    const holder = holderOf(ts, declaration);
    const isFree =
      ts.isFunctionDeclaration(declaration) || declaration === callee || (!!holder && ts.isVariableDeclaration(holder));
    // A wrapper such as `flow(steps)` may keep the signature and yet run the generator.
    const isDirect = (it: ts.Node): boolean =>
      ts.isVariableDeclaration(it) && !!it.initializer && !isInvocation(ts, unwrap(ts, it.initializer));
    if (!isFree || !holdersAt(checking, callee).every(isDirect)) return undefined;
    const reason = "a generator's body does not run until it is iterated";
    return {
      subject: subjectOf(ts, declaration),
      by: 'the "javascript" preset',
      reason,
      place: namePlaceOf(declaration),
      isBuiltIn: true,
    };
  }

  function verdictOfCallee(callee: ts.Expression, declaration: ts.Node | undefined): Verdict | undefined {
    const isNamed = [lastNameOf(ts, callee), declaration && subjectOf(ts, declaration)].some((name) =>
      inventory.mayMarkName(name ?? ""),
    );
    const holders = isNamed ? holdersAt(checking, callee) : [];
    const ownHolder = declaration && holderOf(ts, declaration);
    return (
      firstDefined(holders, (holder) => (holder === ownHolder ? undefined : verdicts.ofProperty(holder))) ??
      (declaration && verdicts.ofFunction(declaration)) ??
      // A member whose type is a named function type.
      firstDefined(holders, (holder) =>
        ts.isPropertySignature(holder) || ts.isPropertyDeclaration(holder) ? verdicts.ofFunction(holder) : undefined,
      )
    );
  }

  /** The function that `call` runs and its signature, seen through `.call` and `.apply`. */
  function targetOf(
    call: Invocation,
    signature: ts.Signature,
  ): { callee: ts.Expression; signatures: readonly ts.Signature[] } {
    const isIndirect = ["call", "apply"].includes(exemptions.builtInNameOf(call, /Function$/) ?? "");
    const callee = isIndirect ? receiverOf(ts, call) : undefined;
    if (!callee) return { callee: calleeOf(ts, call), signatures: [signature] };
    return { callee, signatures: checker.getTypeAtLocation(callee).getNonNullableType().getCallSignatures() };
  }

  /** What holds for every one of `signatures`. */
  function verdictOfAll(callee: ts.Expression, signatures: readonly ts.Signature[]): Verdict | undefined {
    const found = signatures.map(({ declaration }) => verdictOfCallee(callee, declaration));
    return found.includes(MAY_DISCARD) ? MAY_DISCARD : found.every(Boolean) ? found[0] : undefined;
  }

  function isPure(call: Invocation): boolean {
    const declaration = checker.getResolvedSignature(call)?.declaration;
    const verdict = declaration && origins.isLib(declaration) ? verdicts.own(declaration) : undefined;
    if (typeof verdict !== "object" || !verdict.isBuiltIn) return false;
    // The callback of this call is a part of the code that is being looked through already.
    return !verdict.unless || !exemptions.isException(verdict.unless, call, () => true);
  }

  function modeMark(declaration: ts.Node | undefined, type: ts.Type): Mark | undefined {
    if (check === "marked" || !declaration || type.flags & ts.TypeFlags.Any) return undefined;
    if (
      ts.isConstructorDeclaration(declaration) ||
      ts.isConstructSignatureDeclaration(declaration) ||
      ts.isConstructorTypeNode(declaration)
    )
      return undefined;
    if (!origins.isOwn(declaration) && (check === "project" || droppable.named(declaration))) return undefined;
    return {
      subject: subjectOf(ts, declaration),
      by: `"check": "${check}"`,
      reason: `"check" is "${check}"`,
      place: namePlaceOf(declaration),
      isBroad: true,
      isBuiltIn: true,
    };
  }

  /** The marks on promised values that `.finally(…)` and `Promise.all([…])` pass on. */
  function whyPassedOn(call: Invocation): Why | undefined {
    let inner: ts.Expression | undefined = call;
    while (inner && isInvocation(ts, inner) && exemptions.builtInNameOf(inner, /^Promise$/) === "finally")
      inner = receiverOf(ts, inner);
    const isAll =
      inner === call && ts.isCallExpression(call) && exemptions.builtInNameOf(call, /^PromiseConstructor$/) === "all";
    const list = isAll ? call.arguments[0] && unwrap(ts, call.arguments[0]) : undefined;
    const promises = list && ts.isArrayLiteralExpression(list) ? list.elements : inner && inner !== call ? [inner] : [];
    return firstDefined(promises, (promise) => {
      const node = unwrap(ts, promise);
      const why = isInvocation(ts, node) ? whyOfCall(node, true) : undefined;
      return why?.on === "function" ? why : undefined;
    });
  }

  function whyOfResultType(
    type: ts.Type,
    declaration: ts.Signature["declaration"],
    isAwaited: boolean,
  ): Why | undefined {
    if (!inventory.hasResultMarks()) return undefined;
    const written = declaration?.type && ts.isTypeNode(declaration.type) ? declaration.type : undefined;
    return (written && types.whyOfWritten(written, isAwaited)) ?? types.whyOfType(type);
  }

  function whyOfCall(call: Invocation, isAwaited: boolean): Why | undefined {
    const signature = checker.getResolvedSignature(call);
    if (!signature) return undefined;
    const result = signature.getReturnType();
    const type = (isAwaited ? promisedBy(checking, result) : undefined) ?? result;
    if (isNothing(checking, type)) return undefined;

    const { callee, signatures } = targetOf(call, signature);
    const declaration = signatures.length === 1 ? signatures[0]?.declaration : undefined;
    const verdict = verdictOfAll(callee, signatures) ?? (declaration && generatorMark(callee, declaration));
    if (verdict === MAY_DISCARD) return undefined;
    const applies = (mark: Mark): boolean =>
      !(mark.isBroad && exemptions.continuesHeldChain(call)) &&
      !(mark.unless && exemptions.isException(mark.unless, call, isPure));
    if (verdict && applies(verdict)) return { mark: verdict, on: "function", path: [] };

    const byType = whyOfResultType(type, declaration, isAwaited);
    if (
      byType &&
      !exemptions.continuesHeldChain(call) &&
      !exemptions.handsBackArgument(call) &&
      !exemptions.mutatesArray(call)
    )
      return byType;
    const byMode = ts.isNewExpression(call) ? undefined : modeMark(declaration, type);
    return whyPassedOn(call) ?? (byMode && applies(byMode) ? { mark: byMode, on: "function", path: [] } : undefined);
  }

  function whyOfRead(node: ts.Expression, isAwaited: boolean): Why | undefined {
    const getter = isAccess(ts, node) ? symbolAt(checking, node)?.declarations?.find(ts.isGetAccessor) : undefined;
    if (!getter && !isAwaited) return undefined;
    const verdict = getter && verdicts.ofFunction(getter);
    const held = checker.getTypeAtLocation(node);
    const promised = isAwaited ? promisedBy(checking, held) : undefined;
    if (verdict === MAY_DISCARD || isNothing(checking, promised ?? held)) return undefined;
    return verdict ? { mark: verdict, on: "function", path: [] } : promised && types.whyOfType(promised);
  }

  function mayBeMarkedFunction(reference: ts.Expression): boolean {
    // Of the built-in marks, only a static function can be passed on and still work.
    return (
      !hasOnlyBuiltInMarks() ||
      (isAccess(ts, reference) && ["Math", "Object"].includes(lastNameOf(ts, reference.expression) ?? ""))
    );
  }

  function whyOfCalling(reference: ts.Expression): Why | undefined {
    // The declared type is at hand, while the type at this place takes a walk of the control flow.
    const symbol = symbolAt(checking, reference);
    const held = symbol && checker.getTypeOfSymbol(symbol);
    const signatures = held
      ? callSignaturesOf(held.flags & ts.TypeFlags.Object ? held : held.getNonNullableType())
      : [];
    if (signatures.length === 0) return undefined;
    const verdict = verdictOfAll(reference, signatures);
    if (verdict === MAY_DISCARD) return undefined;
    const whys = signatures.map((signature): Why | undefined => {
      const type = signature.getReturnType();
      if (isNothing(checking, type)) return undefined;
      const isSpared = exemptions.givesBackInput(signature);
      if (verdict && !verdict.unless && !(verdict.isBroad && isSpared))
        return { mark: verdict, on: "function", path: [] };
      if (isSpared) return undefined;
      const mark = modeMark(signature.declaration, type);
      return whyOfResultType(type, signature.declaration, false) ?? (mark && { mark, on: "function", path: [] });
    });
    return whys.every(Boolean) ? whys[0] : undefined;
  }

  function whyOf({ node, awaited }: Value): Why | undefined {
    if (!mayBeMarked({ node, awaited })) return undefined;
    return isInvocation(ts, node) ? whyOfCall(node, !!awaited) : whyOfRead(node, !!awaited);
  }

  function markedPartsOf(source: Source): MarkedPart[] {
    if (!inventory.hasResultMarks() || !(isInvocation(ts, source.node) || source.awaited) || !whyOf(source)) return [];
    const result = checker.getTypeAtLocation(source.node);
    return membersOfUnion((source.awaited && promisedBy(checking, result)) ?? result).flatMap(types.markedPartsOf);
  }

  return { mayBeMarked, mayBeMarkedFunction, whyOf, whyOfCalling, markedPartsOf };
}
