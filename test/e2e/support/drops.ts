import { COUNT, PLUGIN, tsconfig } from "./project";

export const DROPS = { "src/count.ts": COUNT, "src/main.ts": `import { count } from "./count.js";\n  count();\n` };
export const DROPPED = ["src/main.ts(2,3) discarded-result"];
export const UNMARKED = "export function count() { return 1; }\n";
export const GUARDED = `declare const console: { log(text: string): void };\nexport function run() {\n  /** @scopeExit */ { console.log("second"); }\n  console.log("first");\n}\nrun();`;
export const withEntry = (entry: object, options = {}) => tsconfig({ plugins: [{ ...PLUGIN, ...entry }], ...options });
