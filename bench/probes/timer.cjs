/** The time spent in calls through the plugin, and in its own calls to the compiler, which are a part of those. */
const spent = { withPlugin: 0, compiler: 0 };

exports.timed =
  (part, work) =>
  (...given) => {
    const started = performance.now();
    try {
      return work(...given);
    } finally {
      spent[part] += performance.now() - started;
    }
  };

exports.pluginTime = () => spent.withPlugin - spent.compiler;
