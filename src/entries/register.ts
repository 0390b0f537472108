// `node --import loose-ends/register app.mts`
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { MessageChannel } from "node:worker_threads";
import { hookRequire } from "../hosts/node/require";

process.setSourceMapsEnabled(true);
const { port1, port2 } = new MessageChannel();
hookRequire(port1);
register("../hosts/node/hooks.js", pathToFileURL(__filename), { data: port2, transferList: [port2] });
