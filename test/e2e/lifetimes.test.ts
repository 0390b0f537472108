import { expect, test } from "vitest";
import { createProject, tsconfig } from "./support/project";

const vue = (script: string, kind = "setup") =>
  `<template><b @click="tick">{{ id }}</b></template>\n<script ${kind} lang="ts">\n${script}\n</script>`;
const svelte = (script: string) => `<script lang="ts">\n${script}\n</script>\n<b onclick={tick}>{id}</b>`;
const VUE = `import { onMounted, onUnmounted } from "vue"; const tick = () => {};`;
const SVELTE = `import { onDestroy, onMount } from "svelte"; const tick = () => {};`;

/** A line that ends in a comment is reported. */
const COMPONENTS = {
  "src/Setup.vue": vue(`${VUE}
    onMounted(() => { window.addEventListener("resize", tick); }); //
    setInterval(tick); //
    let kept = 0; onMounted(() => { kept = setInterval(tick); }); onUnmounted(() => clearInterval(kept));`),
  "src/NoHook.vue": vue(`const tick = () => {};
    window.addEventListener("resize", tick); //`),
  "src/Handed.vue": vue(`${VUE} let id = 0; onMounted(() => { id = setInterval(tick); });`),
  "src/Options.vue": vue(
    `export default { methods: { tick() {} }, mounted() {
      window.addEventListener("resize", this.tick); //
      window.addEventListener("blur", this.tick);
    }, beforeUnmount() { window.removeEventListener("blur", this.tick); } };`,
    "",
  ),
  "src/Module.vue": vue(`setInterval(() => {}); export default {};`, ""),
  "src/Hooks.svelte": svelte(`${SVELTE}
    onMount(() => { window.addEventListener("resize", tick); }); //
    setInterval(tick); //
    const kept = setInterval(tick); onDestroy(() => clearInterval(kept));
    onMount(() => { const own = setInterval(tick); return () => clearInterval(own); });`),
  "src/Runes.svelte": svelte(`const tick = () => {};
    $effect(() => { setInterval(tick); }); //
    $effect.pre(() => { document.addEventListener("scroll", tick); }); //
    $effect.pre(() => { const own = setInterval(tick); return () => clearInterval(own); });`),
  "src/NoHook.svelte": svelte(`const tick = () => {};
    setInterval(tick); //`),
  "src/Module.svelte": `<script module>\nsetInterval(() => {});\n</script>\n${svelte(`${SVELTE} onMount(tick);`)}`,
};

test("check reads the lifetimes of Vue and Svelte components", async () => {
  const project = createProject({
    ...COMPONENTS,
    "src/main.ts": "",
    "tsconfig.json": tsconfig({ lib: ["esnext", "dom"] }),
  });
  const found: Record<string, string>[] = JSON.parse((await project.cli("check", "--format", "json")).stdout);
  const expected = Object.entries(COMPONENTS).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, index) => (line.endsWith("//") ? `${file}:${index + 1} outlives-owner` : [])),
  );
  expect(found.map(({ file, line, rule }) => `${file}:${line} ${rule}`).toSorted()).toEqual(expected.toSorted());
});

test.each([
  ["react", /useEffect.* returns its tear-down/s],
  ["rxjs", /takeUntil.* ends a stream/s],
  ["web", /must be removed by 'removeEventListener'/],
  ["strict", /deadline/],
])("explain says what %s adds to lifetimes", async (preset, words) => {
  expect((await createProject({}).cli("explain", preset)).stdout.replace(/\s+/g, " ")).toMatch(words);
});
