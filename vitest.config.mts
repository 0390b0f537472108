import { defineConfig } from "vitest/config";

const ONLY_NATIVE = ["test/syntax/native.test.ts", "test/hosts/transport.test.ts"];
const [DEPTH, RETYPING] = ["test/obligations/depth.test.ts", "test/guards/retype.property.test.ts"];
const HUGE = ["test/size.test.ts", "test/guards/limits.test.ts", DEPTH];
const ELSEWHERE = ["test/e2e/**", "test/presets/installs/**", "test/stacks/**", ...HUGE, ...ONLY_NATIVE];

/** These search our own logic, or read the manual, so the other compilers run them among the slow tests. */
const SLOW_ELSEWHERE = ["test/{obligations,guards}/property.test.ts", "test/docs.test.ts"];
/** These try nothing that depends on the compiler. */
const ONLY_ON_6 = [...SLOW_ELSEWHERE, "test/**/{holders,clean-up}.property.test.ts", "test/hosts/watch.test.ts"];

/** The tests of what is found, and of how guards are typed. */
const ON_NATIVE = [
  "test/{rules,lifetimes,specs,obligations,presets,prefilter,silencing}/*.test.ts",
  "test/guards/{retype*,scoped}.test.ts",
  ...ONLY_NATIVE,
];

function inProcess(name: string, compiler: string, include: string[], exclude: string[] = []) {
  // The native compiler's heap is small here, so it need not be collected often.
  const env = { TEST_COMPILER: compiler, GOGC: "200" };
  return { test: { name, include, exclude, env, isolate: false, testTimeout: 120_000 } };
}

function endToEnd(name: string, folder: string) {
  const [include, globalSetup] = [[`${folder}/*.test.ts`], "test/e2e/support/install.ts"];
  return { test: { name, include, globalSetup, testTimeout: 180_000, hookTimeout: 180_000 } };
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      inProcess("ts6", "typescript", ["test/**/*.test.ts"], ELSEWHERE),
      inProcess("ts5", "typescript-5", ["test/**/*.test.ts"], [...ELSEWHERE, ...ONLY_ON_6]),
      inProcess("ts7", "typescript-7", ON_NATIVE, [...ONLY_ON_6, DEPTH, RETYPING]),
      endToEnd("e2e", "test/e2e"),
      // `npm test` leaves these to `npm run test:slow`.
      inProcess("slow-ts6", "typescript", HUGE),
      inProcess("slow-ts5", "typescript-5", ["test/guards/property.test.ts", "test/docs.test.ts"]),
      inProcess("slow-ts7", "typescript-7", [DEPTH, RETYPING, "test/obligations/property.test.ts"]),
      endToEnd("slow-e2e", "test/e2e/slow"),
      endToEnd("git", "test/e2e/git"),
    ],
  },
});
