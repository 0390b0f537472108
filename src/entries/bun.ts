// `preload = ["loose-ends/bun"]` in bunfig.toml, or a plugin for `Bun.build`.
import { bunPlugin, registerInBun } from "../hosts/bundlers/bun";

registerInBun();

// A default import of CommonJS gives either this or the whole module, so both are the plugin.
export default bunPlugin;
export const { name, setup } = bunPlugin;
