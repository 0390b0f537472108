import { appendFileSync, cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { alternate, createCorpus, installed, measure, PLANTED, printRatio, TSC } from "./support.mjs";

const ESLINT = `import sonarjs from "eslint-plugin-sonarjs";
import tseslint from "typescript-eslint";
export default [{
  files: ["src/**/*.ts"],
  languageOptions: { parser: tseslint.parser, parserOptions: { project: "tsconfig.json" } },
  plugins: { ts: tseslint.plugin, sonarjs },
  rules: { "ts/no-floating-promises": "error", "sonarjs/no-ignored-return": "error" },
}];`;

export default async function ({ rounds }) {
  const folder = createCorpus("rxjs");
  cpSync(join(folder, "plain.json"), join(folder, "tsconfig.json"));
  writeFileSync(join(folder, "eslint.config.mjs"), ESLINT);
  appendFileSync(join(folder, "src/planted.ts"), "Promise.resolve();\n");
  const oxlint = [
    "--type-aware",
    "--no-ignore",
    "-A",
    "all",
    "-D",
    "typescript/no-floating-promises",
    "-f",
    "unix",
    "src",
  ];
  const results = await alternate(rounds, {
    tsc: () => measure(folder, [TSC, "--noEmit"]),
    check: () => measure(folder, [installed("loose-ends/dist/cli.js"), "check", "-p", "marked.json"], PLANTED),
    eslint: () =>
      measure(
        folder,
        [installed("eslint/bin/eslint.js"), "--no-inline-config", "src"],
        /planted\.ts[^]*no-floating-promises/,
      ),
    oxlint: () => measure(folder, [installed("oxlint/bin/oxlint"), ...oxlint], /planted\.ts.*no-floating-promises/),
  });
  printRatio("rxjs: loose-ends check with its preset, to tsc --noEmit", results.check, results.tsc);
  printRatio("rxjs: ESLint, no-floating-promises and no-ignored-return", results.eslint, results.tsc);
  printRatio("rxjs: type-aware oxlint, no-floating-promises", results.oxlint, results.tsc);
}
