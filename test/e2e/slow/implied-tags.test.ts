import { expect, test } from "vitest";
import { check } from "../../support/compiler";
import { LIBRARY, USER } from "../../support/implied";
import { createProject, tsconfig } from "../support/project";

test.each([
  ["ts5", false],
  ["ts7", false],
  ["ts7", true],
])(
  "a library built on %s gives its users the findings of its source (removeComments: %s)",
  async (install, removeComments) => {
    const config = tsconfig({ declaration: true, removeComments });
    const project = createProject({ "tsconfig.json": config, "src/library.ts": LIBRARY }, install);
    expect(await project.build()).toMatchObject({ status: 0 });
    const declarations = project.read("out/library.d.ts");
    check({ "library.d.ts": declarations, "main.ts": USER });
    expect(declarations.includes("/** Never throws. */\nexport declare function closeQuietly")).toBe(!removeComments);
  },
);

test.each(["ts6", "ts7"])("an incremental build on %s follows a body in another file", async (install) => {
  const link = (body: string) => `/** @mustConsume close */
    export class Link { close() {} send() {} }
    export function settle(link: Link): void { link.${body}(); }`;
  const project = createProject(
    {
      "tsconfig.json": tsconfig({ declaration: true, incremental: true }),
      "src/link.ts": link("send"),
      "src/middle.ts": `import { settle, type Link } from "./link.js";\nexport function pass(link: Link) { settle(link); }`,
      "src/main.ts": `import { pass } from "./middle.js";\nexport function end(link: Parameters<typeof pass>[0]) { pass(link); }`,
    },
    install,
  );
  for (const body of ["send", "close", "send"]) {
    project.write({ "src/link.ts": link(body) });
    expect(await project.build()).toMatchObject({ status: 0 });
    expect(project.read("out/main.d.ts").includes("@consumes link")).toBe(body === "close");
  }
});
