import type ts from "typescript";
import { isDeclarationStatement } from "../syntax/declarations";
import { adoptFlow, bindFile, flowBefore, markAsModule, pairNodes, redirectFlow } from "../syntax/internals";
import { jumpsOutOf } from "../syntax/jumps";
import { scopesOf, valueReferencesIn } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { guardsOf } from "./find";
import { isGuardBlock, type Guard, type GuardBlock } from "./guard";

/** What is left to do once the binder has run. */
interface Afterwards {
  /** Each mends the flow of a success guard. */
  mends: (() => void)[];
  /** For each guard, a statement at which its ways in meet. */
  entries: ts.Statement[];
}

const retyped = new WeakSet<ts.SourceFile>();

/**
 * Builds what the binder is shown in place of a guard and the rest of its block:
 *
 *     exit:     try { rest } finally { guard }
 *     failure:  try { rest } catch { try { throw } finally { guard } } finally {}
 *     success:  try { rest } catch { throw } finally { if (0) { relay = 0; throw } guard }
 *
 * The binder tells an outer `try` what an inner one assigned only through a `finally`, or at an assignment. So a
 * success guard loses its way in from the catch, and the relay takes that way on to the outer `try`.
 * A `return` that `failsWhen` picks needs no way of its own: a throw may come at the same place.
 */
function createTry(
  ts: TypeScript,
  name: Guard["name"],
  guard: ts.Statement,
  rest: ts.Statement[],
  { mends, entries }: Afterwards,
): ts.Statement {
  const { factory } = ts;
  const placed = <Node extends ts.Node>(node: Node): Node => ts.setTextRange(node, guard);
  const block = (...statements: ts.Statement[]): ts.Block => placed(factory.createBlock(statements));
  const attempt = (
    body: ts.Statement[],
    onThrow: ts.Statement | undefined,
    last: ts.Statement[] | undefined,
  ): ts.Statement =>
    placed(
      factory.createTryStatement(
        block(...body),
        onThrow && placed(factory.createCatchClause(undefined, block(onThrow))),
        last && block(...last),
      ),
    );
  const rethrow = placed(factory.createThrowStatement(factory.createNull()));
  const entry = placed(factory.createDebuggerStatement());
  entries.push(entry);
  if (name === "scopeExit") return attempt(rest, undefined, [entry, guard]);
  if (name === "scopeFailure") return attempt(rest, attempt([rethrow], undefined, [entry, guard]), []);

  const relayed = placed(factory.createThrowStatement(factory.createNull()));
  const zero = (): ts.Expression => factory.createNumericLiteral(0);
  const assignment = placed(factory.createAssignment(placed(factory.createIdentifier("relay")), zero()));
  const relay = placed(
    factory.createIfStatement(zero(), block(placed(factory.createExpressionStatement(assignment)), relayed)),
  );
  // The binder routes only `return` through a `finally`, and counts on the way in from the catch for other jumps.
  const jumps = rest.flatMap((statement) => jumpsOutOf(ts, statement)).filter((jump) => !ts.isReturnStatement(jump));
  mends.push(() => {
    const ways = flowBefore(entry)?.antecedent;
    const thrown = flowBefore(rethrow);
    if (thrown) redirectFlow(ts, flowBefore(relayed), thrown);
    if (!Array.isArray(ways) || !thrown || !ways.includes(thrown)) return;
    const jumped = jumps.flatMap((jump) => flowBefore(ts.findAncestor(jump, ts.isStatement) ?? jump) ?? []);
    if (ways.length + jumped.length > 1) ways.splice(ways.indexOf(thrown), 1, ...jumped);
  });
  return attempt(rest, rethrow, [entry, relay, guard]);
}

function nestGuards(
  ts: TypeScript,
  block: GuardBlock,
  names: Map<ts.Node, Guard["name"]>,
  afterwards: Afterwards,
): ts.Statement[] {
  const reversed: ts.Statement[] = [];
  for (const statement of block.statements.toReversed()) {
    const name = names.get(statement);
    reversed.push(name ? createTry(ts, name, statement, reversed.splice(0).reverse(), afterwards) : statement);
  }
  return reversed.reverse();
}

/**
 * Makes the checker see each tagged or labelled guard where it runs. A second parse of the file is rearranged
 * into try/finally and bound, and its control flow is moved over. Scopes, symbols and positions stay those
 * of the source. Call it after the file is bound and before it is checked.
 */
export function retypeGuards(ts: TypeScript, file: ts.SourceFile, options: ts.CompilerOptions): void {
  if (retyped.has(file)) return;
  retyped.add(file);
  const { written, isTooDeep } = guardsOf(ts, file, options);
  const guards = written.filter(({ arrow, scoped }) => !arrow && !scoped);
  if (guards.length === 0 || isTooDeep) return;

  const { fileName, text, languageVersion, impliedNodeFormat } = file;
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  // In a module, `await (…)` at the top level parses differently.
  const setExternalModuleIndicator = ts.isExternalModule(file) ? markAsModule : undefined;
  const copy = ts.createSourceFile(
    fileName,
    text,
    { languageVersion, impliedNodeFormat, jsDocParsingMode, setExternalModuleIndicator },
    true,
  );
  const twins = pairNodes(ts, copy, file);
  const copies = new Map([...twins].map(([node, twin]) => [twin, node]));

  const names = new Map<ts.Node, Guard["name"]>();
  const blocks = new Set<GuardBlock>();
  for (const guard of guards) {
    const statement = copies.get(guard.statement);
    if (!statement || !isGuardBlock(ts, statement.parent) || isDeclarationStatement(ts, guard.body)) continue;
    blocks.add(statement.parent);
    names.set(statement, guard.name);
  }

  const afterwards: Afterwards = { mends: [], entries: [] };
  const nested = [...blocks].map((block) => ({ block, statements: nestGuards(ts, block, names, afterwards) }));
  for (const { block, statements } of nested)
    Object.assign(block, { statements: ts.setTextRange(ts.factory.createNodeArray(statements), block.statements) });
  bindFile(ts, copy, options);
  for (const mend of afterwards.mends) mend();
  adoptFlow(
    ts,
    file,
    copy,
    twins,
    guards.flatMap(({ label }) => label?.label ?? []),
    new Set(afterwards.entries.map(flowBefore)),
  );
}

const ENUM_USED_BEFORE_DECLARATION = 2450;

/** Whether the compiler's complaint only holds where a guard stands. It judges this one by position, and not by flow. */
export function isFalseInGuard(
  ts: TypeScript,
  options: ts.CompilerOptions,
  { code, file, start = 0 }: ts.Diagnostic,
): boolean {
  if (code !== ENUM_USED_BEFORE_DECLARATION || !file) return false;
  return guardsOf(ts, file, options).written.some(({ statement }) => {
    const name =
      start >= statement.pos &&
      start < statement.end &&
      valueReferencesIn(ts, statement).find((it) => it.getStart() === start);
    const binding = name && scopesOf(ts, file).bindingOf(name);
    return !!binding && binding.scope === statement.parent;
  });
}
