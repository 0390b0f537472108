// Notes the peak memory, in MiB, and the CPU time of all threads, in ms, of the process that it is loaded into.
process.on("exit", () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const { writeFileSync } = process.getBuiltinModule("node:fs");
  writeFileSync(process.env.PEAK_FILE, String(maxRSS / 1024));
  writeFileSync(`${process.env.PEAK_FILE}.cpu`, String((userCPUTime + systemCPUTime) / 1000));
});
