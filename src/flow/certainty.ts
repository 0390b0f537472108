// Whether a path that does not contradict itself can really be taken. It can when each condition that matters is known
// from a constant, is the same test as another, or has nothing to do with the others.
import type ts from "typescript";
import { isInvocation } from "../syntax/expressions";
import { valueReferencesIn } from "../syntax/scopes";
import { contains, findOwn } from "../syntax/walk";
import { NULLISH, OBJECT } from "../types/values";
import { changesTo } from "./changes";
import { claimOf, claimOfTest, keyOf } from "./claims";
import { advance, type Facts } from "./facts";
import type { Flow } from "./graph";
import { inputsOf, noteWrites, share, type Inputs, type Reading } from "./inputs";
import { allows, ANYTHING, intersect, isBounded, isEmpty } from "./ranges";
import { branchAround, regionOf } from "./regions";
import type { Claim, Step } from "./step";
import { writesAt } from "./writes";

/** What the caller knows of the value that a path follows. */
export interface PathOracle extends Pick<Reading, "owner" | "start" | "roleOf"> {
  /** The places at which the value is finished or moved, which make a condition around them matter. */
  events(): readonly ts.Node[];
  /** Whether this branch of a question about the value's state may be the one on which nothing is owed. */
  isExcused(step: Step): boolean;
  /** How many of the first steps of `path` are known to be passed on some run, whatever their conditions. */
  vouchedFor(path: readonly Step[]): number;
}

export interface Judgement {
  /** A branch that may not be possible on this path. */
  obstacle?: Step;
  /** Whether the path rests on a reading of the code that is likely, but not certain. */
  isGuess: boolean;
}

interface Condition {
  step: Step;
  index: number;
  claim: Claim;
  region: ts.Node;
  inputs: Inputs;
  /** The same for two tests of one value, with no write between them. */
  identity: string;
  /** Whether the other branch is ruled out, by the types or by a constant. */
  isForced: boolean;
  /** Whether it decides about a variable that a later condition reads. */
  setsFlag?: boolean;
}

function conditionsOn(flow: Flow, oracle: PathOracle, path: readonly Step[]): Condition[] {
  const reading: Reading = { flow, ...oracle, written: new Map() };
  const facts: Facts = new Map();
  const versions = new Map<string, number>();
  return path.flatMap((step, index) => {
    noteWrites(reading, step);
    for (const { key } of writesAt(flow, step)) versions.set(key, index);
    const [{ test }, claim] = [step, claimOf(flow, step)];
    if (!test || !claim) {
      advance(flow, facts, step, () => true);
      return [];
    }
    const inputs = inputsOf(reading, claim.subject);
    const known = (inputs.keys.length === 0 ? facts.get(claim.key) : undefined) ?? ANYTHING;
    const other = claimOfTest(flow, { ...test, holds: !test.holds }).range;
    const isForced = isEmpty(other) || (!inputs.isOpaque && isEmpty(intersect(known, other)));
    const version = Math.max(-1, ...[...versions].flatMap(([key, at]) => (claim.key.includes(key) ? [at] : [])));
    return {
      step,
      index,
      claim,
      region: regionOf(flow.ts, test),
      inputs,
      identity: `${claim.key}${version}`,
      isForced,
    };
  });
}

function rootsIn({ ts }: Flow, node: ts.Node): ts.Node[] {
  return [
    ...valueReferencesIn(ts, node),
    ...(ts.isIdentifier(node)
      ? [node]
      : findOwn(ts, node, (it): it is ts.Node => it.kind === ts.SyntaxKind.ThisKeyword)),
  ];
}

/** The conditions that decide where the path goes or what becomes of the value, and those that set what these read. */
function thatMatter(
  flow: Flow,
  { owner, start, events }: PathOracle,
  path: readonly Step[],
  all: Condition[],
): Condition[] {
  const byIndex = new Map(all.map((it) => [it.index, it]));
  const decisive = [start, ...events()];
  const [read, setters] = [new Set<string>(), new Set<ts.Node>()];
  const noteRead = (node: ts.Node): void => {
    for (const root of rootsIn(flow, node)) {
      read.add(keyOf(flow, root));
      for (const change of changesTo(flow, owner, root)) if (change.how === "assigned") setters.add(change.node);
    }
  };
  const found: Condition[] = [];
  for (const [index, step] of [...path.entries()].reverse()) {
    if (step.kind === "throws") decisive.push(step.node);
    for (const { key, source } of writesAt(flow, step))
      if (source && [...read].some((root) => key.startsWith(root))) noteRead(source);
    const condition = byIndex.get(index);
    if (!condition) continue;
    const isInside = (node: ts.Node): boolean => contains(condition.region, node);
    condition.setsFlag = [...setters].some(isInside);
    const decides = step.test?.is === "armed" || decisive.some(isInside) || flow.mayJumpOutOf(condition.region);
    if (!condition.setsFlag && !decides) continue;
    noteRead(condition.claim.subject);
    found.push(condition);
  }
  return found.reverse();
}

function areEntangled(earlier: Condition, later: Condition): boolean {
  if (earlier.identity === later.identity || !share(earlier.inputs, later.inputs)) return false;
  // That an object is there says nothing about its properties.
  const { key, range } = earlier.claim;
  const isPresence = !NULLISH.some((it) => allows(range, it)) && (range.only ?? [OBJECT]).every((it) => it === OBJECT);
  return !(isPresence && !isBounded(range) && later.claim.key.startsWith(`${key}.`));
}

export function judge(flow: Flow, oracle: PathOracle, path: readonly Step[]): Judgement {
  const { ts } = flow;
  const [{ start }, events] = [oracle, oracle.events()];
  const opened = path.findLastIndex(({ kind, node }) => kind === "done" && node === start);
  const vouched = Math.max(opened, oracle.vouchedFor(path));
  const chosen = thatMatter(flow, oracle, path, conditionsOn(flow, oracle, path)).filter(({ isForced }) => !isForced);
  let isGuess = false;
  for (const [position, condition] of chosen.entries()) {
    const { step, index, inputs, region, setsFlag, identity, claim } = condition;
    if (inputs.asksState && (setsFlag || (index > opened && oracle.isExcused(step))))
      return { obstacle: step, isGuess };
    isGuess ||= inputs.asksState && index > opened && events.length > 0;
    const isConstant = inputs.keys.length === 0 && !inputs.isOpaque && !inputs.asksState;
    if (index <= vouched && !setsFlag && !(isConstant && index > opened && events.length > 0)) continue;
    const earlier = chosen.slice(0, position);
    if (isConstant || inputs.isOpaque || earlier.some((it) => areEntangled(it, condition)))
      return { obstacle: step, isGuess };
    const same = earlier.filter((it) => it.identity === identity);
    isGuess ||= same.length > 0 && [claim, ...same.map((it) => it.claim)].some(({ range }) => isBounded(range));
    // What is opened in a branch is, as a rule, finished under the same condition in other words.
    if (index <= opened || same.length > 0 || !branchAround(ts, start, region)) continue;
    const finishes = events.some((event) => contains(region, event));
    // An early exit is not that condition, if the code after it finishes the value too.
    const isEarlyExit = flow.mayJumpOutOf(region) && events.some((event) => event.pos >= region.end);
    if (finishes && !isEarlyExit) return { obstacle: step, isGuess };
    isGuess ||= finishes || (events.length > 0 && !isInvocation(ts, claim.subject));
  }
  return { isGuess };
}
