import type ts from "typescript";
import { isDeclarationStatement } from "../syntax/declarations";
import { adoptFlow, bindFile, flowBefore, markAsModule, pairNodes } from "../syntax/internals";
import { jumpsOutOf } from "../syntax/jumps";
import { append } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";
import { contains } from "../syntax/walk";
import { guardsOf, MAX_NESTED_GUARDS } from "./find";
import { isGuardBlock, type Guard, type GuardBlock } from "./guard";

/** Mends the flow of a success guard once the binder has run. */
type Mend = () => void;

const retyped = new WeakSet<ts.SourceFile>();

/**
 * Builds what the binder is shown in place of a guard and the rest of its block:
 *
 *     exit:     try { rest } finally { guard }
 *     success:  try { rest } catch { throw } finally { guard }, less the way in from the catch
 *     failure:  try { rest } catch { try { throw } finally { guard } }
 */
function createTry(
  ts: TypeScript,
  name: Guard["name"],
  guard: ts.Statement,
  rest: ts.Statement[],
  mends: Mend[],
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
  if (name === "scopeExit") return attempt(rest, undefined, [guard]);
  if (name === "scopeFailure") return attempt(rest, attempt([rethrow], undefined, [guard]), undefined);

  const entry = placed(factory.createDebuggerStatement());
  // The binder routes only `return` through a `finally`, and counts on the way in from the catch for other jumps.
  const jumps = rest.flatMap((statement) => jumpsOutOf(ts, statement)).filter((jump) => !ts.isReturnStatement(jump));
  mends.push(() => {
    const ways = flowBefore(entry)?.antecedent;
    const thrown = flowBefore(rethrow);
    if (!Array.isArray(ways) || !thrown || !ways.includes(thrown)) return;
    const jumped = jumps.flatMap((jump) => flowBefore(ts.findAncestor(jump, ts.isStatement) ?? jump) ?? []);
    if (ways.length + jumped.length > 1) ways.splice(ways.indexOf(thrown), 1, ...jumped);
  });
  return attempt(rest, rethrow, [entry, guard]);
}

function nestGuards(
  ts: TypeScript,
  block: GuardBlock,
  names: Map<ts.Node, Guard["name"]>,
  mends: Mend[],
): ts.Statement[] {
  const reversed: ts.Statement[] = [];
  for (const statement of block.statements.toReversed()) {
    const name = names.get(statement);
    reversed.push(name ? createTry(ts, name, statement, reversed.splice(0).reverse(), mends) : statement);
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
  const { written, failsWhen } = guardsOf(ts, file, options);
  const guards = written.filter(({ arrow }) => !arrow);
  if (guards.length === 0) return;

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
  const blocks = new Map<GuardBlock, Guard[]>();
  for (const guard of guards) {
    const statement = copies.get(guard.statement);
    if (!statement || !isGuardBlock(ts, statement.parent) || isDeclarationStatement(ts, guard.body)) continue;
    if (blocks.get(statement.parent)?.length === MAX_NESTED_GUARDS) continue;
    append(blocks, statement.parent, guard);
    // Under `failsWhen`, a failure guard runs after a `return` too.
    const runsOnReturn =
      guard.name === "scopeFailure" && [...failsWhen.keys()].some((owner) => contains(owner, guard.statement));
    names.set(statement, runsOnReturn ? "scopeExit" : guard.name);
  }

  const mends: Mend[] = [];
  const nested = [...blocks.keys()].map((block) => ({ block, statements: nestGuards(ts, block, names, mends) }));
  for (const { block, statements } of nested)
    Object.assign(block, { statements: ts.setTextRange(ts.factory.createNodeArray(statements), block.statements) });
  bindFile(ts, copy, options);
  for (const mend of mends) mend();
  adoptFlow(
    ts,
    file,
    copy,
    twins,
    guards.flatMap(({ label }) => label?.label ?? []),
  );
}
