/** Quick and repeatable by default. `RUNS=20000 SEED=7 npm test -- property` searches further. */
export const runs = (usual: number) => ({
  numRuns: Number(process.env.RUNS ?? usual),
  seed: Number(process.env.SEED ?? 1),
});
export const TIMEOUT = process.env.RUNS ? 0 : undefined;
