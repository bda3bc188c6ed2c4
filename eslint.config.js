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

const plainAssignments = {
  create(context) {
    const sorted = ({ elements }) => String(elements.map((one) => one && context.sourceCode.getText(one)).sort());
    return {
      ArrayPattern(targets) {
        const { parent } = targets;
        const values = parent.type === "AssignmentExpression" ? parent.right : parent.init;
        if (values?.type !== "ArrayExpression" || values.elements.some((one) => one?.type === "SpreadElement")) return;
        const isSwap = sorted(targets) === sorted(values);
        if (!isSwap) context.report({ node: parent, message: "Write one statement for each assignment." });
      },
    };
  },
};

export default [
  { ignores: [".venv", "build"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    plugins: { ours: { rules: { "plain-assignments": plainAssignments } } },
    rules: {
      "ours/plain-assignments": "error",
      "max-len": ["error", 120], // Prettier leaves comments and strings as long as they are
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
