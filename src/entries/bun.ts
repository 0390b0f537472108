// `preload = ["loose-ends/bun"]` in bunfig.toml, or a plugin for `Bun.build`.
import { bunPlugin, registerInBun } from "../hosts/bundlers/bun";

registerInBun();

// One by one, so that Node finds the names that the types promise.
const { name, setup } = bunPlugin;
export = { name, setup };
