// `node --import loose-ends/register app.mts`
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { isMainThread, MessageChannel, parentPort } from "node:worker_threads";
import { hasSoundHooks, registerInThread } from "../hosts/node/in-thread-hooks";
import { hookRequire } from "../hosts/node/require";

process.setSourceMapsEnabled(true);
// `--require` also runs this on the thread of the hooks, where registering would wait for itself.
const isHooksThread = !isMainThread && !parentPort;
if (hasSoundHooks(process.versions.node)) {
  hookRequire();
  registerInThread();
} else if (!isHooksThread) {
  const { port1, port2 } = new MessageChannel();
  hookRequire(port1);
  register("../hosts/node/hooks.js", pathToFileURL(__filename), { data: port2, transferList: [port2] });
}
