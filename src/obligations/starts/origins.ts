// A function of the project that returns what it keeps, or was lent, only lends it. One that returns a new value passes its duty on.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { MAY_DISCARD } from "../../specs/mark";
import { isOwn } from "../../specs/origins";
import { dutyOfType, type Duty } from "../../specs/owed-values";
import { verdictOfFunction } from "../../specs/verdicts";
import { bodyCalledBy, type Body } from "../../summaries/bodies";
import { summary } from "../../summaries/engine";
import { returnedBy } from "../../syntax/discards";
import {
  calleeOf,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  receiverOf,
  unwrapAwait,
  type Invocation,
} from "../../syntax/expressions";
import type { Binding } from "../../syntax/scopes";
import { someBelow } from "../../syntax/walk";
import {
  builtInNameOf,
  declarationCalledBy,
  givesTypeParameter,
  handsBackArgument,
  yieldsThis,
} from "../../types/calls";
import { isNothing, promisedBy, typeAt } from "../../types/shapes";
import { isOpener } from "../checks/throws";
import { GONE } from "../tracking/effects";
import { followFrom } from "../tracking/mentions";
import { isLeftToParent } from "../tracking/parents";
import { dutyOfCall, markedDutyOf } from "./calls";
import { dutyOfParameter } from "./parameters";

/** Where a returned value comes from: a call that starts a duty, code that makes a new object, or somewhere that holds it too. */
type Origin = Duty | "made" | "kept";

const TAKES_OUT = ["pop", "shift"];

/** `client.connect()` gives the client itself, though few declare it so. */
function isOpenedValue(context: ProgramContext, call: Invocation): boolean {
  const declaration = declarationCalledBy(context, call);
  return !!declaration && !isOwn(context, declaration) && !markedDutyOf(context, call);
}

function originOfCall(context: ProgramContext, owner: ts.Node, call: Invocation, seen: Set<Binding>): Origin[] {
  const { ts } = context;
  if (declarationCalledBy(context, call) === owner) return [];
  const [given] = ts.isCallExpression(call) ? call.arguments : [];
  const passesOn =
    handsBackArgument(context, call) || builtInNameOf(context, call, /^PromiseConstructor$/) === "resolve";
  const inner = passesOn
    ? given
    : yieldsThis(context, call) || (isOpener(ts, {}, call) && isOpenedValue(context, call))
      ? receiverOf(ts, call)
      : undefined;
  if (inner) return originsOf(context, owner, inner, seen);
  const duty = dutyOfCall(context, call);
  // A class that keeps the parent answers for what it gives out.
  const isKeptChild =
    duty?.ways.byParent && someBelow(ts, calleeOf(ts, call), (it) => it.kind === ts.SyntaxKind.ThisKeyword);
  if (duty)
    return [isKeptChild || isLeftToParent({ context, flow: flowAround(context, call), duty }, call) ? "made" : duty];
  if (isNothing(context, promisedBy(context, typeAt(context, call)) ?? typeAt(context, call))) return [];
  const body = bodyCalledBy(context, call);
  if (body)
    return (typeof body === "object" && originsOfResult(body)?.map((it) => (it === "kept" ? it : "made"))) || ["kept"];
  const declaration = declarationCalledBy(context, call);
  const isLookUp =
    !!declaration &&
    !TAKES_OUT.includes(builtInNameOf(context, call, /Array$/) ?? "") &&
    (verdictOfFunction(context, declaration) === MAY_DISCARD ||
      (!!receiverOf(ts, call) && givesTypeParameter(context, call)));
  return [isLookUp && !ts.isNewExpression(call) ? "kept" : "made"];
}

function originsOfVariable(context: ProgramContext, owner: ts.Node, name: ts.Identifier, seen: Set<Binding>): Origin[] {
  const { ts } = context;
  const flow = flowAround(context, name);
  const variable = flow.localAt(name);
  const declaration = variable?.name.parent;
  if (!variable || !declaration) return name.text === "undefined" ? [] : ["kept"];
  if (seen.has(variable)) return [];
  seen.add(variable);
  const isPlain = ts.isVariableDeclaration(declaration) && ts.isVariableStatement(declaration.parent.parent);
  const taken = ts.isParameter(declaration) ? dutyOfParameter(context, declaration) : undefined;
  if (!isPlain && !taken) return ["kept"];
  const values = valuesPutIn(flow, variable);
  const origins = [...(taken ? [taken] : []), ...values.flatMap((value) => originsOf(context, owner, value, seen))];
  const duty = origins.find((it) => typeof it === "object") ?? dutyOfType(context, typeAt(context, name));
  const fates = duty && followFrom({ context, flow, duty }, variable)?.mentions.map(({ fate }) => fate);
  const isStored = !!duty && (fates ?? [GONE]).some((fate) => fate.is === "ended" && fate.how === "gone");
  return isStored ? ["kept"] : origins;
}

function originsOf(context: ProgramContext, owner: ts.Node, value: ts.Expression, seen: Set<Binding>): Origin[] {
  const { ts } = context;
  const node = unwrapAwait(ts, value);
  const either = (...values: ts.Expression[]): Origin[] => values.flatMap((it) => originsOf(context, owner, it, seen));
  if (ts.isConditionalExpression(node)) return either(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    if (kind === ts.SyntaxKind.BarBarToken || kind === ts.SyntaxKind.QuestionQuestionToken)
      return either(node.left, node.right);
    return isAssignmentOperator(ts, kind) ? ["kept"] : either(node.right);
  }
  if (isInvocation(ts, node)) return originOfCall(context, owner, node, seen);
  if (ts.isIdentifier(node)) return originsOfVariable(context, owner, node, seen);
  if (isAccess(ts, node) || node.kind === ts.SyntaxKind.ThisKeyword) return ["kept"];
  return node.kind === ts.SyntaxKind.NullKeyword ? [] : ["made"];
}

const originsReturnedBy = summary<ts.FunctionLikeDeclaration, Origin[]>({
  summarize: (context, owner) => [
    ...new Set(returnedBy(context.ts, owner).flatMap((value) => originsOf(context, owner, value, new Set()))),
  ],
  assumed: ["kept"],
  merge: () => ["kept"],
});

export function originsOfResult({ context, owner }: Body): Origin[] | undefined {
  return originsReturnedBy(context, owner);
}
