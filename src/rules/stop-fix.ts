// The line that a tear-down lacks. It is only a suggestion: stopping a debounced save would lose data.
import type ts from "typescript";
import type { Outliving } from "../obligations/checks/outlived";
import { hooksIn } from "../obligations/lifetimes/functions";
import type { Lifetime } from "../obligations/lifetimes/lifetime";
import type { Fix } from "../reports/finding";
import { methodIn, writtenNameOfMember } from "../summaries/classes";
import { isAsync, isInlineFunction, unwrap } from "../syntax/expressions";
import { isJump } from "../syntax/jumps";
import { splitReference } from "../syntax/places";
import { scopesOf } from "../syntax/scopes";
import { insertAt, type TextEdit, type TypeScript } from "../syntax/typescript";
import { membersOf } from "../types/members";
import { isNothing, typeAt, withoutNullish } from "../types/shapes";
import { insertAfter, insertBefore } from "./insertions";
import type { RuleContext } from "./rule";
import { stopCallOf } from "./stop-call";

/** The edits that add a line, and the node whose variables that line sees. */
interface Insertion {
  at: ts.Node;
  edits: TextEdit[];
}

/** The body of a tear-down: a method, a function, a property that holds one, or Vue's `onCleanup` with one. */
function bodyOf(ts: TypeScript, tearDown: ts.Node): ts.Node | undefined {
  if (ts.isMethodDeclaration(tearDown)) return tearDown.body;
  const isRegistered = ts.isCallExpression(tearDown) && ts.isExpressionStatement(tearDown.parent);
  const value = ts.isPropertyAssignment(tearDown)
    ? tearDown.initializer
    : isRegistered
      ? tearDown.arguments[0]
      : tearDown;
  const code = value && ts.isExpression(value) ? unwrap(ts, value) : undefined;
  return code && isInlineFunction(ts, code) ? code.body : undefined;
}

function intoTearDown(
  { ts, file, programContext }: RuleContext,
  tearDown: ts.Node,
  line: string,
): Insertion | undefined {
  const body = bodyOf(ts, tearDown);
  if (!body) return undefined;
  if (!ts.isBlock(body)) {
    const keyword = isNothing(programContext, typeAt(programContext, body)) ? "" : "return ";
    return { at: body, edits: [insertAt(body.getStart(), `{ ${line} ${keyword}`), insertAt(body.end, "; }")] };
  }
  const [first] = body.statements;
  if (first) return { at: first, edits: [insertBefore(file, first, line)] };
  return { at: body, edits: [insertAt(body.getStart() + 1, ` ${line}${body.getWidth() === "{}".length ? " " : ""}`)] };
}

function asCleanUp(
  { ts, file, programContext }: RuleContext,
  { setUp }: Lifetime,
  line: string,
): Insertion | undefined {
  if (!setUp?.body || !ts.isBlock(setUp.body) || isAsync(ts, setUp)) return undefined;
  const last = setUp.body.statements.at(-1);
  const hook = hooksIn(programContext, file)?.find(({ call }) => call === setUp.parent);
  return last && hook?.entry.returnsTearDown && !isJump(ts, last)
    ? { at: last, edits: [insertAfter(file, last, [`return () => { ${line} };`])] }
    : undefined;
}

function asMethod({ ts, file, programContext }: RuleContext, lifetime: Lifetime, line: string): Insertion | undefined {
  const { scope, homes, tearDownName } = lifetime;
  const name = /^'(\w+)'$/.exec(tearDownName)?.[1];
  const last = ts.isClassDeclaration(scope) ? scope.members.at(-1) : undefined;
  if (!last || name === undefined) return undefined;
  const written = homes
    .filter(ts.isClassLike)
    .flatMap(({ members }) => members.filter((it) => writtenNameOfMember(ts, it) === name));
  const canExtend = (it: ts.ClassElement): boolean =>
    it.parent !== scope && ts.isMethodDeclaration(it) && !!it.body && methodIn(ts, it)?.parameters.length === 0;
  if (!written.every(canExtend)) return undefined;
  const inherited = membersOf(programContext, typeAt(programContext, scope))
    .find(({ key }) => key === name)
    ?.type();
  // React declares its hooks as optional, and has none.
  const rest = inherited && withoutNullish(inherited) === inherited ? ` return super.${name}();` : "";
  const modifier = inherited && programContext.program.getCompilerOptions().noImplicitOverride ? "override " : "";
  return { at: scope, edits: [insertAfter(file, last, [`${modifier}${name}() { ${line}${rest} }`])] };
}

export function stopFix(context: RuleContext, outliving: Outliving): Fix[] {
  const { ts, file, programContext } = context;
  const { lifetime, notifier } = outliving;
  const stop = notifier ? undefined : stopCallOf(programContext, outliving);
  if (!stop) return [];
  const line = `${stop.condition ? `if (${stop.condition}) ` : ""}${stop.text};`;
  const insertion = lifetime.tearDown
    ? intoTearDown(context, lifetime.tearDown, line)
    : (asCleanUp(context, lifetime, line) ?? asMethod(context, lifetime, line));
  const scopes = scopesOf(ts, file);
  const roots = stop.parts.map((it) => splitReference(ts, it).first).filter(ts.isIdentifier);
  return insertion && roots.every((it) => scopes.bindingOf(it) === scopes.bindingOf(it, insertion.at))
    ? [{ id: "undo", title: `Add \`${stop.text}\``, edits: insertion.edits, certain: false }]
    : [];
}
