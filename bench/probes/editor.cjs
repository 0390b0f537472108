// Loaded into a real tsserver. After each request for diagnostics, it prints the time that the plugin has taken so far.
const path = require.resolve("loose-ends");
const looseEnds = module.require(path);
const spent = { withPlugin: 0, compiler: 0 };

function timed(part, service, afterwards = () => {}) {
  const wrap =
    (name) =>
    (...given) => {
      const started = performance.now();
      try {
        return service[name](...given);
      } finally {
        spent[part] += performance.now() - started;
        afterwards(name);
      }
    };
  return { ...service, getProgram: wrap("getProgram"), getSemanticDiagnostics: wrap("getSemanticDiagnostics") };
}

function print(name) {
  if (name === "getSemanticDiagnostics") process.stdout.write(`plugin ${spent.withPlugin - spent.compiler}\n`);
}

require.cache[path].exports = (modules) => ({
  create: (info) =>
    timed(
      "withPlugin",
      looseEnds(modules).create({ ...info, languageService: timed("compiler", info.languageService) }),
      print,
    ),
});
