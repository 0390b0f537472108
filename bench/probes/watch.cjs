// Loaded into a watching compiler: answers each message with the heap that is left after a full collection, in MiB.
process.on("message", () => {
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed / 2 ** 20);
});
