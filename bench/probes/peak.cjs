// Notes the peak memory of the process that it is loaded into, in MiB.
process.on("exit", () =>
  process
    .getBuiltinModule("node:fs")
    .writeFileSync(process.env.PEAK_FILE, String(process.resourceUsage().maxRSS / 1024)),
);
