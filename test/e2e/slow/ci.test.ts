import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject, ROOT, tsconfig } from "../support/project";

const DROPS = `export {};\n"".trim();\n"".trim();\n`;
const MANUAL = readFileSync(join(ROOT, "docs/command.md"), "utf8");
const ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:npm_|GIT_)/.test(name)));

function createRepository(files: Record<string, string | object>) {
  const project = createProject(files);
  const sh = (command: string) =>
    spawnSync("sh", ["-ec", command], { cwd: project.folder, env: ENV, encoding: "utf8" });
  sh("git init -q . && git config user.name a && git config user.email a@example.com");
  return { ...project, sh };
}

test("the manual's GitHub Actions step annotates from the repository's root", () => {
  const project = createRepository({ "packages/a/tsconfig.json": tsconfig(), "packages/a/src/a.ts": DROPS });
  const { status, stdout } = project.sh(`cd packages/a; ${/^ {2}run: (.*)$/m.exec(MANUAL)![1]}`);
  expect(stdout).toMatch(/^::error file=packages\/a\/src\/a\.ts,line=2,/);
  expect(status).toBe(1);
});

test("the manual's hook stops a commit for its own files only", () => {
  const project = createRepository({ "src/a b.ts": DROPS, "src/fine.ts": "export {};" });
  project.write({ ".git/hooks/pre-commit": /^#!\/bin\/sh\n[^`]*/m.exec(MANUAL)![0] });
  chmodSync(project.path(".git/hooks/pre-commit"), 0o755);
  expect(project.sh("git add src/fine.ts; git commit -m a; git rm src/fine.ts; git commit -m b").status).toBe(0);
  expect(project.sh("git add src; git commit -m c")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("src/a b.ts:2:1: error"),
  });
});

test("SARIF describes each rule, and a fingerprint stays when its line moves", async () => {
  const project = createProject({ "src/a.ts": DROPS });
  const run = async () => JSON.parse((await project.cli("check", "--format", "sarif")).stdout).runs[0];
  const { tool, results } = await run();
  for (const rule of tool.driver.rules) expect(rule.fullDescription.text).toContain(rule.id);
  expect(results[0].partialFingerprints).not.toEqual(results[1].partialFingerprints);
  project.write({ "src/a.ts": `\n\n${DROPS.replaceAll('""', "''")}` });
  expect((await run()).results[0].partialFingerprints).toEqual(results[0].partialFingerprints);
});
