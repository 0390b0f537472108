import { createPlugin } from "../hosts/eslint/plugin";

/** The rules, for ESLint. Put `looseEnds.configs.recommended` last in a flat config. */
const looseEnds = createPlugin();

export = looseEnds;
