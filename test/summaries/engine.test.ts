import { expect, test } from "vitest";
import { createAnalyzer } from "../../src/analyze";
import { compile } from "../support/compiler";

const LINK = `/** @mustConsume close */ export declare class Link { send(): void; close(): void }`;
const files = {
  "link.ts": LINK,
  "ping.ts": `import type { Link } from "./link"; import { pong } from "./pong"; export function ping(it: Link) { pong(it); if (Date.now()) it.close(); }`,
  "pong.ts": `import type { Link } from "./link"; import { ping } from "./ping"; export function pong(it: Link) { if (Date.now()) ping(it); }`,
  "one.ts": `import { Link } from "./link"; import { ping } from "./ping"; ping(new Link());`,
  "two.ts": `import { Link } from "./link"; import { pong } from "./pong"; pong(new Link());`,
};

test.each([
  ["one.ts", "two.ts"],
  ["two.ts", "one.ts"],
])("functions in a circle have one summary, which rests on all their files: %s before %s", (...order) => {
  const { project, own } = compile(files);
  const analyze = createAnalyzer(project);
  for (const name of order) {
    const { findings, bodiesRead } = analyze(own.find(({ fileName }) => fileName.endsWith(name))!);
    expect(findings).toEqual([]);
    expect(bodiesRead!.map((it) => it.split("/").at(-1)).sort()).toEqual(
      expect.arrayContaining(["ping.ts", "pong.ts"]),
    );
  }
});
