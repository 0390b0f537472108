// Where a duty starts. A function of the project that returns what it keeps, or was lent, only lends it.
import type ts from "typescript";
import { flowAround } from "../flow/graph";
import { bodyCalledBy, summary, type Body } from "../marks/bodies";
import { MAY_DISCARD } from "../marks/mark";
import type { Marks } from "../marks/marks";
import { isNamedByTag } from "../marks/parameters";
import { verdictOfFunction } from "../marks/verdicts";
import { returnedBy } from "../syntax/discards";
import {
  calleeOf,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  receiverOf,
  unwrapAwait,
  type Invocation,
} from "../syntax/expressions";
import { isProperty } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { isWritten, type Binding } from "../syntax/scopes";
import {
  builtInNameOf,
  declarationCalledBy,
  declarationOf,
  declaredSignatureOf,
  givesTypeParameter,
  handsBackArgument,
  resultOf,
  signatureOf,
  yieldsThis,
} from "../types/calls";
import { constraintOf, isNothing, promisedBy, typeAt } from "../types/shapes";
import { findInherited, holdersAt } from "../types/symbols";
import { dutyMarkOn, dutyOfType, type Duty, type DutyVerdict } from "./duty";
import { GONE } from "./fates";
import { followFrom } from "./mentions";

/** Where a returned value comes from: a call that starts a duty, code that makes a new object, or somewhere that holds it too. */
type Origin = Duty | "made" | "kept";

const TAKES_OUT = ["pop", "shift"];

function originOfCall(marks: Marks, owner: ts.Node, call: Invocation, seen: Set<Binding>): Origin[] {
  const { ts } = marks;
  if (declarationCalledBy(marks, call) === owner) return [];
  const [given] = ts.isCallExpression(call) ? call.arguments : [];
  const passesOn = handsBackArgument(marks, call) || builtInNameOf(marks, call, /^PromiseConstructor$/) === "resolve";
  const inner = passesOn ? given : yieldsThis(marks, call) ? receiverOf(ts, call) : undefined;
  if (inner) return originsOf(marks, owner, inner, seen);
  const duty = dutyOfCall(marks, call);
  if (duty) return [duty];
  if (isNothing(marks, promisedBy(marks, typeAt(marks, call)) ?? typeAt(marks, call))) return [];
  const body = bodyCalledBy(marks, call);
  if (body)
    return (typeof body === "object" && originsOfResult(body)?.map((it) => (it === "kept" ? it : "made"))) || ["kept"];
  const declaration = declarationCalledBy(marks, call);
  const isLookUp =
    !!declaration &&
    !TAKES_OUT.includes(builtInNameOf(marks, call, /Array$/) ?? "") &&
    (verdictOfFunction(marks, declaration) === MAY_DISCARD ||
      (!!receiverOf(ts, call) && givesTypeParameter(marks, call)));
  return [isLookUp && !ts.isNewExpression(call) ? "kept" : "made"];
}

function originsOfVariable(marks: Marks, owner: ts.Node, name: ts.Identifier, seen: Set<Binding>): Origin[] {
  const { ts } = marks;
  const flow = flowAround(marks, name);
  const variable = flow.localAt(name);
  const declaration = variable?.name.parent;
  if (!variable || !declaration) return name.text === "undefined" ? [] : ["kept"];
  if (seen.has(variable)) return [];
  seen.add(variable);
  const isPlain = ts.isVariableDeclaration(declaration) && ts.isVariableStatement(declaration.parent.parent);
  const taken = ts.isParameter(declaration) ? dutyOfParameter(marks, declaration) : undefined;
  if (!isPlain && !taken) return ["kept"];
  const assigned = flow.scopes
    .referencesTo(variable)
    .flatMap((it) => (isWritten(ts, it) && ts.isBinaryExpression(it.parent) ? [it.parent.right] : []));
  const values = [...(isPlain && declaration.initializer ? [declaration.initializer] : []), ...assigned];
  const origins = [...(taken ? [taken] : []), ...values.flatMap((value) => originsOf(marks, owner, value, seen))];
  const duty = origins.find((it) => typeof it === "object") ?? dutyOfType(marks, typeAt(marks, name));
  const fates = duty && followFrom({ marks, flow, duty }, variable)?.mentions.map(({ fate }) => fate);
  const isStored = !!duty && (fates ?? [GONE]).some((fate) => fate.is === "ended" && fate.how === "gone");
  return isStored ? ["kept"] : origins;
}

function originsOf(marks: Marks, owner: ts.Node, value: ts.Expression, seen: Set<Binding>): Origin[] {
  const { ts } = marks;
  const node = unwrapAwait(ts, value);
  const either = (...values: ts.Expression[]): Origin[] => values.flatMap((it) => originsOf(marks, owner, it, seen));
  if (ts.isConditionalExpression(node)) return either(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    if (kind === ts.SyntaxKind.BarBarToken || kind === ts.SyntaxKind.QuestionQuestionToken)
      return either(node.left, node.right);
    return isAssignmentOperator(ts, kind) ? ["kept"] : either(node.right);
  }
  if (isInvocation(ts, node)) return originOfCall(marks, owner, node, seen);
  if (ts.isIdentifier(node)) return originsOfVariable(marks, owner, node, seen);
  if (isAccess(ts, node) || node.kind === ts.SyntaxKind.ThisKeyword) return ["kept"];
  return node.kind === ts.SyntaxKind.NullKeyword ? [] : ["made"];
}

const originsOfResult: (body: Body) => Origin[] | undefined = summary(({ marks, owner }) => [
  ...new Set(returnedBy(marks.ts, owner).flatMap((value) => originsOf(marks, owner, value, new Set()))),
]);

function onlyLends(marks: Marks, call: Invocation): boolean {
  const body = marks.ts.isNewExpression(call) ? undefined : bodyCalledBy(marks, call);
  return typeof body === "object" ? (originsOfResult(body)?.includes("kept") ?? true) : body === "unknown";
}

/** The duty that starts when `call` returns. */
export function dutyOfCall(marks: Marks, call: Invocation): Duty | undefined {
  const { ts } = marks;
  const callee = calleeOf(ts, call);
  const signature = callee.kind === ts.SyntaxKind.SuperKeyword ? undefined : signatureOf(marks, call);
  if (!signature) return undefined;
  const declaration = declarationOf(signature);
  const markOf = (it: ts.Node): DutyVerdict => dutyMarkOn(marks, it);
  const byFunction =
    firstDefined(holdersAt(marks, callee), markOf) ?? (declaration && findInherited(marks, declaration, markOf));
  if (byFunction === MAY_DISCARD) return undefined;
  const declared = ts.isNewExpression(call) || byFunction ? signature : declaredSignatureOf(marks, call);
  const isOfClass = ts.isNewExpression(call) && !ts.isConstructorDeclaration(declaration ?? call);
  const duty = declared && dutyOfType(marks, resultOf(declared), isOfClass ? undefined : byFunction);
  if (!duty || byFunction) return duty;
  return (declaration && verdictOfFunction(marks, declaration) === MAY_DISCARD) || onlyLends(marks, call)
    ? undefined
    : duty;
}

/** The duty that a function takes over with a parameter that it names in `@consumes`. */
export function dutyOfParameter(marks: Marks, parameter: ts.ParameterDeclaration): Duty | undefined {
  if (parameter.dotDotDotToken || isProperty(marks.ts, parameter) || !isNamedByTag(marks, parameter, "consumes"))
    return undefined;
  return dutyOfType(marks, constraintOf(marks, typeAt(marks, parameter)));
}
