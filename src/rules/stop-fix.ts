// The line that a tear-down lacks. It is only a suggestion: stopping a debounced save would lose data.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { Outliving } from "../obligations/checks/outlived";
import { hooksIn } from "../obligations/lifetimes/functions";
import { protocolToStop } from "../obligations/lifetimes/handles";
import { optionOf, removerOf } from "../obligations/lifetimes/listeners";
import type { Fix } from "../reports/finding";
import { isCalled } from "../specs/protocols";
import { isAsync, isInlineFunction, isReference } from "../syntax/expressions";
import { isJump } from "../syntax/jumps";
import { splitReference } from "../syntax/places";
import { scopesOf } from "../syntax/scopes";
import type { TextEdit, TypeScript } from "../syntax/typescript";
import { hasMember } from "../types/members";
import { mayBeNullish, typeAt, withoutNullish } from "../types/shapes";
import { declarationsAt } from "../types/symbols";
import { insertAfter, insertBefore } from "./insertions";
import type { RuleContext } from "./rule";

/** The call that stops it, and the expressions of the user's that it names. Nothing where it has no name to be stopped by. */
export function stopCallOf(
  { ts, programContext }: RuleContext,
  { listener, holder, entry }: Outliving,
): { text: string; parts: ts.Node[] } | undefined {
  if (listener) {
    const { target, event, handler } = listener;
    const parts = [target, event, handler].filter((it) => !!it);
    if (!parts.every((it) => isReference(ts, it) || ts.isStringLiteralLike(it))) return undefined;
    const given = [
      event?.getText(),
      handler?.getText(),
      optionOf(programContext, listener, "capture") ? "true" : undefined,
    ];
    const dot = ts.isOptionalChain(listener.call) ? "?." : ".";
    const callee = `${target ? target.getText() + dot : ""}${removerOf(programContext, listener) ?? entry.removedBy?.[0] ?? ""}`;
    return { text: `${callee}(${given.filter((it) => it !== undefined).join(", ")})`, parts };
  }
  const protocol = protocolToStop(entry);
  const [[method], [stopper]] = [protocol.methods, protocol.functions];
  if (!holder || holdsCollection(programContext, holder)) return undefined;
  const isField = ts.isPropertyDeclaration(holder.parent);
  const name = `${isField ? "this." : ""}${holder.getText()}`;
  const declared = declarationsAt(programContext, holder)[0];
  const mayBeMissing = mayBeNullish(programContext, declared && "name" in declared ? nameOrSelf(ts, declared) : holder);
  const parts = isField ? [] : [holder];
  if (stopper !== undefined)
    return stopper.startsWith("clear") && stopper !== "clearWatch"
      ? { text: `${mayBeMissing ? `if (${name}) ` : ""}${stopper}(${name})`, parts }
      : undefined;
  if (method !== undefined) return { text: `${name}${mayBeMissing ? "?." : "."}${method}()`, parts };
  return isCalled(protocol) ? { text: `${name}${mayBeMissing ? "?." : ""}()`, parts } : undefined;
}

function nameOrSelf(ts: TypeScript, declaration: ts.Declaration): ts.Node {
  return ts.getNameOfDeclaration(declaration) ?? declaration;
}

function holdsCollection(context: ProgramContext, holder: ts.Node): boolean {
  const type = withoutNullish(typeAt(context, holder));
  return hasMember(type, "forEach") || context.ts.isElementAccessExpression(holder);
}

function blockOf(ts: TypeScript, tearDown: ts.Node | undefined): ts.Block | undefined {
  const code = tearDown && ts.isPropertyAssignment(tearDown) ? tearDown.initializer : tearDown;
  const body = code && (isInlineFunction(ts, code) || ts.isMethodDeclaration(code)) ? code.body : undefined;
  return body && ts.isBlock(body) ? body : undefined;
}

export function stopFix(context: RuleContext, outliving: Outliving): Fix[] {
  const { ts, file } = context;
  const { tearDown, setUp, kind } = outliving.lifetime;
  const stop = stopCallOf(context, outliving);
  const scopes = scopesOf(ts, file);
  const isVisibleAt = (at: ts.Node): boolean =>
    !!stop?.parts
      .flatMap((it) => splitReference(ts, it).first)
      .filter(ts.isIdentifier)
      .every((it) => scopes.bindingOf(it) === scopes.bindingOf(it, at));
  const toFix = (edit: TextEdit): Fix[] => [
    { id: "undo", title: `Add \`${stop?.text ?? ""}\``, edits: [edit], certain: false },
  ];
  const first = blockOf(ts, tearDown)?.statements[0];
  if (!stop || outliving.notifier) return [];
  if (first) return isVisibleAt(first) ? toFix(insertBefore(file, first, `${stop.text};`)) : [];
  const last =
    !tearDown && kind === "effect" && setUp && !isAsync(ts, setUp) && setUp.parameters.length === 0
      ? blockOf(ts, setUp)?.statements.at(-1)
      : undefined;
  const isReturning =
    !!setUp &&
    ts.isCallExpression(setUp.parent) &&
    hooksIn(context.programContext, file)?.some(({ call, entry }) => call === setUp.parent && entry.returnsTearDown);
  return last && isReturning && !isJump(ts, last) && isVisibleAt(last)
    ? toFix(insertAfter(file, last, [`return () => { ${stop.text}; };`]))
    : [];
}
