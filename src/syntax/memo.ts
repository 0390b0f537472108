import type ts from "typescript";
import type { TypeScript } from "./typescript";

/** Remembers a fact about a file's syntax. An edit makes a new file object, so the fact never goes stale. */
export function perFile<Fact>(
  compute: (ts: TypeScript, file: ts.SourceFile) => Fact,
): (ts: TypeScript, file: ts.SourceFile) => Fact {
  const facts = new WeakMap<ts.SourceFile, { fact: Fact }>();
  return (ts, file) => {
    let entry = facts.get(file);
    if (!entry) facts.set(file, (entry = { fact: compute(ts, file) }));
    return entry.fact;
  };
}

/** Remembers a fact for as long as its object lives. `context` must be the same each time. */
export function perObject<Key extends object, Fact, Context = void>(
  compute: (key: Key, context: Context) => Fact,
): (key: Key, context: Context) => Fact {
  const facts = new WeakMap<Key, { fact: Fact }>();
  return (key, context) => {
    let entry = facts.get(key);
    if (!entry) facts.set(key, (entry = { fact: compute(key, context) }));
    return entry.fact;
  };
}

/** Stands for an answer of `undefined`, so that one look-up tells a known answer from none. */
const NOTHING = Symbol();

export type Answers<Key, Value> = Map<Key, Value | typeof NOTHING>;

/** The answer for `key`, which is worked out once. A question that leads back to itself gets `undefined`, so cycles end. */
export function recall<Context, Key, Value>(
  answers: Answers<Key, Value>,
  compute: (context: Context, key: Key) => Value | undefined,
  context: Context,
  key: Key,
): Value | undefined {
  const known = answers.get(key);
  if (known !== undefined) return known === NOTHING ? undefined : known;
  answers.set(key, NOTHING);
  try {
    const answer = compute(context, key);
    if (answer !== undefined) answers.set(key, answer);
    return answer;
  } catch (error) {
    // A cancelled question has no answer yet.
    answers.delete(key);
    throw error;
  }
}

function apply<Key, Value>(compute: (key: Key) => Value, key: Key): Value {
  return compute(key);
}

export function memoize<Key, Value>(compute: (key: Key) => Value | undefined): (key: Key) => Value | undefined {
  const answers: Answers<Key, Value> = new Map();
  return (key) => recall(answers, apply<Key, Value | undefined>, compute, key);
}

/** What has been worked out so far. Each question has its own slot, which only it reads and writes. */
export type Memory = unknown[];

let slots = 0;

export function takeSlot(): number {
  return slots++;
}

export function createMemory(): Memory {
  return new Array<unknown>(slots).fill(undefined);
}

export function lazy<Value>(compute: () => Value): () => Value {
  let entry: { value: Value } | undefined;
  return () => (entry ??= { value: compute() }).value;
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function firstDefined<Item, Found>(
  items: Iterable<Item> | undefined,
  find: (item: Item) => Found | undefined,
): Found | undefined {
  for (const item of items ?? []) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}
