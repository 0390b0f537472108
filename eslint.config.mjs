import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

export default defineConfig(
  { ignores: ["**/dist", "**/out", "bench/.work"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  // ESLint reads a guard where it stands, so it cannot see that a guard uses later assignments.
  { files: ["samples/**"], rules: { "no-useless-assignment": "off" } },
  { files: ["samples/react/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // Neither our objects nor the compiler's factory use `this`.
      "@typescript-eslint/unbound-method": "off",
      // Syntax kinds differ between versions, so the host passes its own compiler in.
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { paths: [{ name: "typescript", allowTypeImports: true }] },
      ],
    },
  },
);
