// Stands in for the plugin in a real tspc build, and prints how much of the process's time was the plugin's.
const { pluginTime, timed } = module.require("./timer.cjs");

const JOINED = ["getSemanticDiagnostics", "getGlobalDiagnostics", "getDeclarationDiagnostics", "emit"];

module.exports = (program, host, entry, extras) => {
  // The plugin would be the first to ask for the checker, and be charged with binding the files.
  program.getTypeChecker();
  for (const name of JOINED) program[name] = timed("compiler", program[name]);
  timed("withPlugin", () => module.require("loose-ends")(program, host, entry, extras))();
  for (const name of JOINED) program[name] = timed("withPlugin", program[name]);
  return program;
};

process.on("exit", () => {
  const plugin = pluginTime();
  console.log(`share ${JSON.stringify({ plugin, rest: performance.now() - plugin })}`);
});
