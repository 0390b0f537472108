import type ts from "typescript";
import { presetsOf } from "../marks/entries";
import { MAY_DISCARD, type Mark } from "../marks/mark";
import type { Project } from "../marks/project";
import { indexSpecifiers } from "../marks/specifiers";
import { namePlaceOf, subjectOf } from "../marks/verdicts";
import type { ResultParts } from "../results/why";
import { calleeOf, nameOf, type Invocation } from "../syntax/expressions";
import { firstDefined, memoize } from "../syntax/memo";
import { findTag, namesAndReason, tagsOn } from "../syntax/tags";
import {
  findInherited,
  holdersAt,
  isTypeDeclaration,
  membersOfUnion,
  promisedBy,
  supertypesOf,
  type Checking,
} from "../types/symbols";

export interface Duty {
  mark: Mark;
  /** The methods that finish the value. None when it must be bound with `using`. */
  by: readonly string[];
  /** The type of the value itself, without any promise or `undefined` around it. */
  type: ts.Type;
  isPromised: boolean;
  /** Whether the value may be something else that owes nothing, such as an error, or a number that means failure. */
  isWide: boolean;
}

type DutyMark = Pick<Duty, "mark" | "by">;

export interface Duties {
  /** The duty that starts when `call` returns. */
  ofCall(call: Invocation): Duty | undefined;
  /** The duty that a function takes over with a parameter that it names in `@consumes`. */
  ofParameter(parameter: ts.ParameterDeclaration): Duty | undefined;
  /** Whether passing a value as this argument hands it on, and is not just a loan. */
  takesArgument(call: Invocation, argument: ts.Node): boolean;
}

/** The declaration of the parameter that `argument` goes to; nothing if that cannot be told. */
export function parameterFor(
  { ts, checker }: Checking,
  call: Invocation,
  argument: ts.Node,
): ts.ParameterDeclaration | undefined {
  const given: readonly ts.Node[] = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
  const index = given.indexOf(argument);
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || index < 0 || given.slice(0, index).some(ts.isSpreadElement))
    return undefined;
  const parameters = declaration.parameters.filter((parameter) => nameOf(ts, parameter) !== "this");
  return parameters[index] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
}

/** Whether a tag of its function, or of one that the function overrides, names `parameter`. */
export function isNamedByTag(
  checking: Checking,
  parameter: ts.ParameterDeclaration,
  name: "consumes" | "writeOnly",
  callee?: ts.Expression,
): boolean {
  const { ts } = checking;
  const index = parameter.parent.parameters.indexOf(parameter);
  const namesIt = (declaration: ts.Node): true | undefined => {
    // An override may call the parameter something else.
    const own = ts.isFunctionLike(declaration) ? declaration.parameters[index] : parameter;
    const isNamed =
      !!own &&
      tagsOn(ts, declaration).some(
        (tag) => tag.name === name && namesAndReason(tag).names.includes(nameOf(ts, own) ?? ""),
      );
    return isNamed || undefined;
  };
  const { parent: signature } = parameter;
  // The tag may also stand on a name for the function's type, or on the implementation behind an overload.
  const overloads =
    signature.name && !ts.isComputedPropertyName(signature.name)
      ? checking.checker.getSymbolAtLocation(signature.name)?.declarations
      : undefined;
  const kin = [
    ...(ts.isTypeAliasDeclaration(signature.parent) ? [signature.parent] : []),
    ...(overloads?.filter((it) => "body" in it && it.body) ?? []),
  ];
  return !!(
    findInherited(checking, signature, namesIt) ??
    firstDefined([...kin, ...(callee ? holdersAt(checking, callee) : [])], namesIt)
  );
}

export function createDuties(
  project: Project,
  checking: Checking,
  { origins, verdicts, exemptions }: ResultParts,
): Duties {
  const { ts, checker } = checking;
  const configured = project.options.mustConsume.map((entry) => ({ ...entry, source: 'the "mustConsume" option' }));
  const entries = indexSpecifiers(ts, origins, [...configured, ...presetsOf(project.options).mustConsume]);

  function ownMark(declaration: ts.Node): DutyMark | typeof MAY_DISCARD | undefined {
    if (verdicts.own(declaration) === MAY_DISCARD) return MAY_DISCARD;
    const subject = (): string => subjectOf(ts, declaration);
    const entry = entries.named(declaration);
    if (entry)
      return {
        by: entry.by ?? [],
        mark: { subject: subject(), by: entry.source, reason: entry.reason, place: namePlaceOf(declaration) },
      };
    const tag = origins.isLib(declaration) ? undefined : findTag(ts, declaration, "mustConsume");
    if (!tag) return undefined;
    const { names, reason } = namesAndReason(tag);
    return {
      by: names,
      mark: {
        subject: subject(),
        by: "@mustConsume",
        reason,
        place: { fileName: declaration.getSourceFile().fileName, start: tag.start, end: tag.end },
      },
    };
  }

  const markOfSymbol: (symbol: ts.Symbol) => ReturnType<typeof ownMark> = memoize((symbol: ts.Symbol) => {
    const declarations = (symbol.declarations ?? []).filter((declaration) => isTypeDeclaration(ts, declaration));
    return (
      firstDefined(declarations, ownMark) ??
      firstDefined(
        declarations.flatMap((it) => supertypesOf(checking, it)),
        markOfType,
      )
    );
  });

  function markOfType(type: ts.Type): ReturnType<typeof ownMark> {
    const symbol = type.getSymbol();
    if (
      type.flags & ts.TypeFlags.TypeParameter ||
      (symbol && symbol.flags & ts.SymbolFlags.Class && checker.getTypeOfSymbol(symbol) === type)
    )
      return undefined;
    return (
      (type.aliasSymbol && markOfSymbol(type.aliasSymbol)) ??
      (symbol && markOfSymbol(symbol)) ??
      (type.isIntersection() ? firstDefined(type.types, markOfType) : undefined)
    );
  }

  function dutyOf(declared: ts.Type, byFunction?: DutyMark): Duty | undefined {
    const markIn = (type: ts.Type): ReturnType<typeof ownMark> =>
      markOfType(type) ?? firstDefined(membersOfUnion(type), markOfType);
    // A marked thenable is the value itself, and not a promise of one.
    const promised = (markIn(declared) ?? byFunction?.by.includes("then")) ? undefined : promisedBy(checking, declared);
    const type = (promised ?? declared).getNonNullableType();
    const found = byFunction ?? markIn(type);
    if (!found || found === MAY_DISCARD) return undefined;
    const isOther = (member: ts.Type): boolean =>
      byFunction ? type.isUnion() || !(member.flags & ts.TypeFlags.Object) : !markOfType(member);
    return { ...found, type, isPromised: !!promised, isWide: membersOfUnion(type).some(isOther) };
  }

  function ofCall(call: Invocation): Duty | undefined {
    const callee = calleeOf(ts, call);
    const signature = callee.kind === ts.SyntaxKind.SuperKeyword ? undefined : checker.getResolvedSignature(call);
    if (!signature) return undefined;
    const { declaration } = signature;
    const byFunction =
      firstDefined(holdersAt(checking, callee), ownMark) ??
      (declaration && findInherited(checking, declaration, ownMark));
    if (byFunction === MAY_DISCARD) return undefined;
    const declared = ts.isNewExpression(call) || byFunction ? signature : exemptions.declaredSignatureOf(call);
    const duty =
      declared &&
      dutyOf(
        declared.getReturnType(),
        ts.isNewExpression(call) && !ts.isConstructorDeclaration(declaration ?? call) ? undefined : byFunction,
      );
    return duty && (byFunction ?? (!declaration || verdicts.ofFunction(declaration) !== MAY_DISCARD))
      ? duty
      : undefined;
  }

  function ofParameter(parameter: ts.ParameterDeclaration): Duty | undefined {
    if (
      parameter.dotDotDotToken ||
      ts.isParameterPropertyDeclaration(parameter, parameter.parent) ||
      !isNamedByTag(checking, parameter, "consumes")
    )
      return undefined;
    const type = checker.getTypeAtLocation(parameter);
    return dutyOf(checker.getBaseConstraintOfType(type) ?? type);
  }

  function takesArgument(call: Invocation, argument: ts.Node): boolean {
    const callee = calleeOf(ts, call);
    const parameter =
      ts.isCallExpression(call) && callee.kind !== ts.SyntaxKind.SuperKeyword
        ? parameterFor(checking, call, argument)
        : undefined;
    if (!parameter || isNamedByTag(checking, parameter, "consumes", callee)) return true;
    const declared = checker.getTypeAtLocation(parameter);
    const type =
      (parameter.dotDotDotToken && !(declared.flags & ts.TypeFlags.TypeParameter)
        ? declared.getNumberIndexType()
        : undefined) ?? declared;
    const isOpen = (it: ts.Type): boolean =>
      it.isUnionOrIntersection()
        ? it.types.some(isOpen)
        : !!(it.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable));
    return isOpen(type) || isOpen(promisedBy(checking, type) ?? type);
  }

  return { ofCall, ofParameter, takesArgument };
}

/** The method `name` of the value, if a guard can call it with no arguments. */
export function finisherOf(
  checking: Checking,
  { type }: Duty,
  name: string,
): { name: string; isAsync: boolean } | undefined {
  const { ts, checker } = checking;
  const method = type.getProperty(name);
  const isOptional = ({ valueDeclaration: it }: ts.Symbol): boolean =>
    !!it && ts.isParameter(it) && (checker.isOptionalParameter(it) || !!it.dotDotDotToken);
  const signature =
    method &&
    checker
      .getTypeOfSymbol(method)
      .getCallSignatures()
      .find(({ parameters }) => parameters.every(isOptional));
  return signature && { name, isAsync: !!promisedBy(checking, signature.getReturnType()) };
}

export function mayBeNullish({ checker }: Checking, variable: ts.Identifier): boolean {
  const type = checker.getTypeAtLocation(variable);
  return type.getNonNullableType() !== type;
}

export function disposalOf({ type }: Duty): "using" | "await using" {
  // The checker names a symbol's property `__@asyncDispose@12`.
  return type.getProperties().some(({ name }) => name.startsWith("__@asyncDispose@")) ? "await using" : "using";
}
