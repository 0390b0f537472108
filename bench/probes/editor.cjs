// Loaded into a real tsserver. After each request for diagnostics, it prints the time that the plugin has taken so far.
const path = require.resolve("loose-ends");
const looseEnds = module.require(path);
const { pluginTime, timed } = module.require("./timer.cjs");

const timedService = (part, service) => ({
  ...service,
  getProgram: timed(part, service.getProgram),
  getSemanticDiagnostics: timed(part, service.getSemanticDiagnostics),
});

require.cache[path].exports = (modules) => ({
  create(info) {
    const languageService = timedService("compiler", info.languageService);
    const service = timedService("withPlugin", looseEnds(modules).create({ ...info, languageService }));
    return {
      ...service,
      getSemanticDiagnostics(fileName) {
        const diagnostics = service.getSemanticDiagnostics(fileName);
        process.stdout.write(`plugin ${pluginTime()}\n`);
        return diagnostics;
      },
    };
  },
});
