import looseEnds from "loose-ends/vite";
import { defineConfig } from "vitest/config";

// Without the plugin, Vitest would run each tagged block where it stands.
export default defineConfig({ plugins: [looseEnds()] });
