import { decode } from "@jridgewell/sourcemap-codec";
import { expect, test } from "vitest";
import { lowerComponent } from "../../src/hosts/transpile/lower-component";
import { readSettings } from "../../src/hosts/config/read-settings";
import { ts } from "../support/compiler";

const settings = { ts, options: readSettings().options, compilerOptions: {}, configFiles: [] };
const lower = (name: string, text: string) => lowerComponent(settings, name, text, () => {});
const guarded = (name: string) => `function ${name}() { /** @scopeExit */ ${name}Last(); ${name}First(); }`;

test("each block is lowered in its own language, the rest is copied, and the map leads back", () => {
  const text = `<template>é {{ markup }}</template>\r\n<script>${guarded("js")} // note</script> <script setup lang="ts">\n${guarded("ts")}\n</script>\n<style>.tail {}</style>`;
  const { code, map } = lower("a.vue", text)!;
  const scripts = /(?<=<script[^>]*>)[^]*?(?=<\/script>)/g;
  expect(code.replace(scripts, "")).toBe(text.replace(scripts, ""));
  expect(code.match(scripts)!.map((it) => [/First[^]*finally[^]*Last/.test(it), it.includes(": any")])).toEqual([
    [true, false],
    [true, true],
  ]);
  const placeIn = (whole: string, word: string) => {
    const line = whole.split("\n").findIndex((it) => it.includes(word));
    return [line, whole.split("\n")[line].indexOf(word)];
  };
  for (const word of ["markup", "jsLast", "jsFirst", "tsLast", "tsFirst", "tail"]) {
    const [line, column] = placeIn(code, word);
    const segments = decode(map.mappings)[line];
    expect(segments.find(([at]) => at === column)?.slice(2), word).toEqual(placeIn(text, word));
  }
  expect(map.sourcesContent).toEqual([text]);
  expect(lower("a.vue", code)).toBeUndefined();
});

test("a removed import of the markers leaves no export", () => {
  const text = `<script setup>import { scopeExit } from "loose-ends/markers"\n{ scopeExit(() => b()); a() }</script>`;
  expect(lower("a.vue", text)?.code).not.toMatch(/export|import/);
});

const TOP = "\n/** @scopeExit */ b();\nconst a = 1;\n";

test.each([
  ["a.vue", `<script setup>${TOP}</script>`],
  ["a.vue", `<script>${TOP}</script><script setup></script>`],
  ["a.svelte", `<script>${TOP}</script>`],
  ["a.svelte", `<script module>${TOP}</script>`],
])("%s refuses a guard at the top level of %j", (name, text) => {
  expect(() => lower(name, text)).toThrow(/:2:19: error: .*top level of a component's script.*\[guard-misplaced\]/);
});

test("a Vue script with no setup block is an ordinary module", () => {
  expect(lower("a.vue", `<script>export default {};${TOP}</script>`)?.code).toMatch(
    /const a[^]*finally[^]*b\(\)[^]*<\/script>$/,
  );
});

test.each([
  ["a.vue", `<template><a @click="() => { /** @scopeExit */ b(); a(); }" /></template>`],
  ["a.vue", `<template><a @click="a(); scopeExit: b(); a()" /></template>`],
  ["a.svelte", `<script></script><a onclick={() => { scopeExit: b(); a(); }}></a>`],
])("%s refuses a guard in %s", (name, text) => {
  expect(() => lower(name, text)).toThrow(/:1:\d+: error: .*template/);
});

test.each([
  ["a.vue", `<template><pre :a="{ scopeExit: 1 }">/** @scopeExit */ b();</pre></template>`],
  ["a.svelte", `<pre>{"/** @scopeExit */ b();"} scopeExit: b()</pre><!-- {() => { scopeExit: b(); }} -->`],
])("%s may speak of guards in %s", (name, text) => {
  expect(lower(name, text)).toBeUndefined();
});
