// `node --import loose-ends/register app.mts`
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { hookRequire } from "../hosts/node/require";

process.setSourceMapsEnabled(true);
hookRequire();
register("../hosts/node/hooks.js", pathToFileURL(__filename));
