import js from "@eslint/js";
import globals from "globals";

const UNLINKABLE = [
  "ImportDefaultSpecifier",
  "ImportNamespaceSpecifier",
  "ImportExpression",
  "ExportDefaultDeclaration",
  "ExportAllDeclaration",
  "ExportSpecifier",
];

export default [
  { ignores: [".venv", "build"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "prefer-const": ["error", { destructuring: "all" }], "no-var": "error" },
  },
  {
    files: ["smb_core/**/*.js"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...UNLINKABLE.map((selector) => ({
          selector,
          message: "stage/assets.py links only named imports and exported declarations.",
        })),
      ],
    },
  },
];
