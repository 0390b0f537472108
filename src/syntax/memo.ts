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

/** Remembers each answer. A question that leads back to itself gets `undefined`, so cycles end. */
export function memoize<Key, Value>(compute: (key: Key) => Value | undefined): (key: Key) => Value | undefined {
  const answers = new Map<Key, Value | undefined>();
  return (key) => {
    const known = answers.get(key);
    if (known !== undefined || answers.has(key)) return known;
    answers.set(key, undefined);
    try {
      answers.set(key, compute(key));
    } catch (error) {
      // A cancelled question has no answer yet.
      answers.delete(key);
      throw error;
    }
    return answers.get(key);
  };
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
