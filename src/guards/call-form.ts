import type ts from "typescript";
import { isExportedVariable, variableKindOf } from "../syntax/declarations";
import { callOf, isAsync, unwrap, withWrappers } from "../syntax/expressions";
import { isInType, scopesOf, type Binding } from "../syntax/scopes";
import type { GuardName } from "../syntax/tag-names";
import type { TypeScript } from "../syntax/typescript";
import { ownerOf } from "../syntax/walk";
import { misplaced, type FailsWhen, type Guard, type Refusal } from "./guard";
import type { MarkerName, MarkerUses } from "./marker-imports";
import { readScoped } from "./scoped-form";

interface CallForm {
  statement: ts.Statement;
  arrow: ts.ArrowFunction;
  handleName?: ts.Identifier;
}

export interface CallForms {
  guards: Guard[];
  failsWhen: FailsWhen[];
  refusals: Refusal[];
}

/** `handle.dismiss()` or `handle.rearm()` around a mention of a handle. */
export function handleCallAt(
  ts: TypeScript,
  mention: ts.Node,
): { call: ts.CallExpression; armed: boolean } | undefined {
  const access = withWrappers(ts, mention).parent;
  if (!ts.isPropertyAccessExpression(access) || !["dismiss", "rearm"].includes(access.name.text)) return undefined;
  const call = callOf(ts, access);
  return call?.arguments.length === 0 ? { call, armed: access.name.text === "rearm" } : undefined;
}

function readStatement(ts: TypeScript, call: ts.CallExpression): Omit<CallForm, "arrow"> | undefined {
  let { parent } = withWrappers(ts, call);
  if (ts.isVoidExpression(parent)) parent = parent.parent;
  if (ts.isExpressionStatement(parent)) return { statement: parent };
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name) || ts.isVoidExpression(call.parent))
    return undefined;
  const list = parent.parent;
  if (!ts.isVariableDeclarationList(list) || list.declarations.length > 1 || !ts.isVariableStatement(list.parent))
    return undefined;
  const isLocal = ["const", "let"].includes(variableKindOf(ts, list)) && !isExportedVariable(ts, parent.name);
  return isLocal ? { statement: list.parent, handleName: parent.name } : undefined;
}

function readCallForm(ts: TypeScript, name: MarkerName, mention: ts.Node): CallForm | Refusal {
  const call = callOf(ts, mention);
  if (!call)
    return misplaced(
      mention,
      undefined,
      `'${name}' is compiled away, so it cannot be used as a value.`,
      `Call it directly: \`${name}(() => …);\`.`,
    );
  const place = readStatement(ts, call);
  if (!place || (place.handleName && name === "failsWhen")) {
    const handle = name === "failsWhen" ? "" : `, or as \`const guard = ${name}(() => …);\``;
    return misplaced(
      call,
      undefined,
      `'${name}' cannot be inlined here.`,
      `Write it as a statement of its own${handle}.`,
    );
  }
  const [argument, another] = call.arguments;
  const arrow = argument && unwrap(ts, argument);
  if (!arrow || another || !ts.isArrowFunction(arrow)) {
    const example = name === "failsWhen" ? "(result) => isError(result)" : "() => cleanUp()";
    const message = `'${name}' is inlined, so it takes one arrow function written in place.`;
    return misplaced(call, place.statement, message, `Write \`${name}(${example})\`.`);
  }
  const allowed = name === "scopeFailure" || name === "failsWhen" ? 1 : 0;
  if (arrow.parameters.length > allowed || arrow.parameters.some((it) => it.dotDotDotToken ?? it.initializer)) {
    const remedy = allowed
      ? "Give it at most one, with no default and no `...`."
      : "Remove them; only `scopeFailure` is handed the error.";
    return misplaced(call, place.statement, `The arrow function of '${name}' cannot have these parameters.`, remedy);
  }
  if (name === "failsWhen" && isAsync(ts, arrow))
    return misplaced(
      call,
      place.statement,
      "The test of 'failsWhen' cannot be async.",
      "Remove `async`; it is handed the awaited value.",
    );
  return { ...place, arrow };
}

function refuseEscapes(ts: TypeScript, handle: Binding, statement: ts.Statement): Refusal[] {
  const { text } = handle.name;
  const escape = scopesOf(ts, statement.getSourceFile())
    .referencesTo(handle)
    .find((mention) => !isInType(ts, mention) && !handleCallAt(ts, mention));
  if (!escape) return [];
  const message = `The handle '${text}' compiles to a local flag, so it cannot be passed on, stored or changed.`;
  const remedy = `Only call \`${text}.dismiss()\` and \`${text}.rearm()\`; to hand that on, pass \`() => ${text}.dismiss()\`.`;
  const related = [
    {
      fileName: escape.getSourceFile().fileName,
      start: escape.getStart(),
      end: escape.end,
      message: "It escapes here.",
    },
  ];
  return [{ ...misplaced(statement, statement, message, remedy), related }];
}

function toGuard(ts: TypeScript, name: GuardName, { statement, arrow, handleName }: CallForm): Guard {
  const handle = handleName && scopesOf(ts, statement.getSourceFile()).bindingOf(handleName);
  return { name, statement, body: arrow.body, arrow, handle };
}

export function readCallForms(ts: TypeScript, { mentions, escapes }: MarkerUses): CallForms {
  const forms: CallForms = { guards: [], failsWhen: [], refusals: [] };
  for (const escape of escapes) {
    const remedy = 'Import them from "loose-ends/markers" in each file that calls them.';
    forms.refusals.push(
      misplaced(escape, undefined, "The call forms are compiled away, so they cannot be passed on.", remedy),
    );
  }
  for (const { name, node } of mentions) {
    if (name === "scoped") {
      const found = readScoped(ts, node);
      if ("rule" in found) forms.refusals.push(found);
      else forms.guards.push(found);
      continue;
    }
    const form = readCallForm(ts, name, node);
    if ("rule" in form) forms.refusals.push(form);
    else if (name === "failsWhen") forms.failsWhen.push({ statement: form.statement, test: form.arrow });
    else {
      const guard = toGuard(ts, name, form);
      forms.guards.push(guard);
      if (guard.handle) forms.refusals.push(...refuseEscapes(ts, guard.handle, guard.statement));
    }
  }
  return forms;
}

/** Keeps each `failsWhen` that stands once, directly in a function's body, before its guards. */
export function placeFailsWhen(
  ts: TypeScript,
  written: FailsWhen[],
  guards: Guard[],
): { byFunction: Map<ts.Node, FailsWhen>; refusals: Refusal[] } {
  const byFunction = new Map<ts.Node, FailsWhen>();
  const refusals: Refusal[] = [];
  if (written.length === 0) return { byFunction, refusals };
  const inlined = new Set<ts.Node | undefined>([
    ...guards.map(({ arrow }) => arrow),
    ...written.map(({ test }) => test),
  ]);
  const firstGuards = new Map(guards.toReversed().map(({ statement }) => [ownerOf(ts, statement), statement.pos]));
  for (const failsWhen of written) {
    const { statement } = failsWhen;
    const owner = statement.parent.parent as ts.Node | undefined; // A source file has no parent.
    const refuse = (message: string, remedy: string): void =>
      void refusals.push(misplaced(statement, statement, message, remedy));
    if (!owner || !ts.isFunctionLike(owner) || inlined.has(owner))
      refuse("'failsWhen' must stand directly in the body of a function.", "Move it to the top of the function.");
    else if (byFunction.has(owner)) refuse("A function can have only one 'failsWhen'.", "Join the tests with `||`.");
    else if ((firstGuards.get(owner) ?? Infinity) < statement.pos)
      refuse("'failsWhen' must come before the guards of its function.", "Move it above the first guard.");
    else byFunction.set(owner, failsWhen);
  }
  return { byFunction, refusals };
}
