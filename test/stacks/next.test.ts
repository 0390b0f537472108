import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { createStack, INSTALLS, ORDER, tool } from "./support/stack";

test.each(["--turbopack", "--webpack"])("next build %s, in server and client components", async (flag) => {
  const config = {
    turbopack: {
      root: INSTALLS,
      rules: { "*.{ts,tsx,js,jsx}": { condition: { not: "foreign" }, loaders: ["loose-ends/loader"] } },
    },
    typescript: { ignoreBuildErrors: true },
  };
  const project = createStack({
    "next.config.mjs": `import looseEnds from "loose-ends/webpack";
      export default { ...${JSON.stringify(config)}, webpack: (config) => ({ ...config, plugins: [...config.plugins, looseEnds()] }) };`,
    "quiet.cjs": `process.env.NEXT_TELEMETRY_DISABLED = "1";`,
    "app/layout.tsx": "export default function Layout({ children }) { return <html><body>{children}</body></html>; }",
    "app/client.js": `"use client";\n${ORDER}\nexport const Client = () => <b>{order()}</b>;`,
    "app/page.tsx": `import { Client } from "./client";\n${ORDER}\nexport default function Page() { return <><p>{order()}</p><Client /></>; }`,
  });
  // Next writes one only after it has compiled.
  rmSync(project.path("tsconfig.json"));
  expect(await project.node("-r", "./quiet.cjs", tool("next/dist/bin/next"), "build", flag)).toMatchObject({
    status: 0,
  });
  expect(project.read(".next/server/app/index.html")).toContain("<p>body,exit</p><b>body,exit</b>");
});
