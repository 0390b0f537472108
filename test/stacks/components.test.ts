import { describe, expect, test } from "vitest";
import { createStack, ORDER } from "./support/stack";

const CALLS = `function calls() { const seen = []; { scopeExit(() => seen.push(2)); seen.push(1); } return seen.join(); }`;
const IMPORT = `import { scopeExit } from "loose-ends/markers";`;
const WARNS = "function idle() { /** @scopeExit */ order(); }";

const FRAMEWORKS = {
  vue: {
    plugin: `import framework from "@vitejs/plugin-vue";`,
    webpack: `{ rules: [{ test: /\\.vue$/, loader: "vue-loader" }], plugins: [new (require("vue-loader").VueLoaderPlugin)()] }`,
    files: {
      "src/Typed.vue": `<template><p>{{ order() }} {{ calls() }}</p></template>\n<script setup lang="ts">\n${IMPORT}\n${ORDER}\n${CALLS}\n${WARNS}\n</script>`,
      "src/Plain.vue": `<script>\n${IMPORT}\n${ORDER}\n</script>\n<script setup>\n${CALLS}\n</script>\n<template><p>{{ order() }} {{ calls() }}</p></template>`,
    },
    main: (name: string) => `import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer";
      import App from "./${name}.vue"; export const done = renderToString(createSSRApp(App)).then(console.log);`,
  },
  svelte: {
    plugin: `import { svelte as framework } from "@sveltejs/vite-plugin-svelte";`,
    webpack: `{ rules: [{ test: /\\.svelte$/, loader: "svelte-loader", options: { compilerOptions: { generate: "server" } } }], plugins: [] }`,
    files: {
      "src/Typed.svelte": `<script lang="ts">\n${IMPORT}\n${ORDER}\n${CALLS}\n${WARNS}\n</script>\n<p>{order()} {calls()}</p>`,
      "src/Plain.svelte": `<script module>\n${IMPORT}\n${ORDER}\n</script>\n<script>\n${CALLS}\n</script>\n<p>{order()} {calls()}</p>`,
    },
    main: (name: string) =>
      `import { render } from "svelte/server"; import App from "./${name}.svelte"; console.log(render(App).body);`,
  },
};
const rendered = (output: string) => output.match(/<p>.*?<\/p>/g);
const HTML = "<p>body,exit 1,2</p>";

describe.each(Object.entries(FRAMEWORKS))("%s", (_, { plugin, webpack, files, main }) => {
  const create = (script: string) =>
    createStack({
      ...files,
      "src/typed.js": main("Typed"),
      "src/plain.js": main("Plain"),
      "vite.config.js": `import looseEnds from "loose-ends/vite"; ${plugin}
        export default { plugins: [framework(), looseEnds({ rules: { "guard-at-end": "warning" } })], cacheDir: "cache" };`,
      "run.js": script,
    });

  test("under Vite's dev server", async () => {
    const { output } = await create(`import { createServer } from "vite";
      const server = await createServer({ server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } });
      for (const name of ["typed", "plain"]) await (await server.ssrLoadModule("/src/" + name + ".js")).done;
      await server.close();`).node("run.js");
    expect(rendered(output), output).toEqual([HTML, HTML]);
  });

  test("in Vite's production build, with each warning once", async () => {
    const { output } = await create(`import { build } from "vite";
      await build({ build: { ssr: true, rolldownOptions: { input: ["src/typed.js", "src/plain.js"] } } });
      await import("./dist/typed.js"); await import("./dist/plain.js");`).node("run.js");
    expect(rendered(output), output).toEqual([HTML, HTML]);
    expect(output.match(/Typed\.\w+:\d+:\d+: warning/g)).toHaveLength(1);
  });

  test("in webpack", async () => {
    const { output } =
      await create(`import { createRequire } from "node:module"; const require = createRequire(import.meta.url);
      const { rules, plugins } = ${webpack};
      require("webpack")({ mode: "none", target: "node", entry: "./src/plain.js", output: { filename: "main.cjs" }, module: { rules },
        plugins: [require("loose-ends/webpack")(), ...plugins] },
        (error, stats) => error || stats.hasErrors() ? console.log(error ?? stats.toString("errors-only")) : require("./dist/main.cjs"));`).node(
        "run.js",
      );
    expect(rendered(output), output).toEqual([HTML]);
  });
});
