import js from "@eslint/js";
import globals from "globals";

const UNLINKABLE = [
  "ImportDefaultSpecifier",
  "ImportNamespaceSpecifier",
  "ImportExpression",
  "ExportDefaultDeclaration",
  "ExportAllDeclaration",
  "ExportSpecifier",
  "ImportDeclaration[specifiers.length=0]",
  "ExportNamedDeclaration > FunctionDeclaration:matches([async=true], [generator=true])",
  "ExportNamedDeclaration > VariableDeclaration:matches([kind!='const'], [declarations.length>1])",
  "ExportNamedDeclaration > VariableDeclaration > VariableDeclarator[id.type!='Identifier']",
];

export default [
  { ignores: [".venv", "build"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-var": "error",
      "no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["tests/js/**"], languageOptions: { globals: globals.node } },
  {
    files: ["smb_core/**/*.js"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...UNLINKABLE.map((selector) => ({
          selector,
          message: "web/assets.py links only named imports, and exports of one class, function or constant.",
        })),
      ],
    },
  },
];
