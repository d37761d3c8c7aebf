// ESLint's rules for all of the project's JavaScript. Paths start at the top of the checkout.
import { requireTool } from './tools.mjs';

const globals = requireTool('globals');

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => (
  { property, message: "A file's text must stay text; use textContent or append." }));

export default [
  { ignores: ['**/build/'] },
  requireTool('@eslint/js').configs.recommended,
  {
    rules: {
      'eqeqeq': 'error',
      'max-len': ['error', 100],
      'no-eval': 'error',
      'no-new-func': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'semi': 'error',
    },
  },
  {
    files: ['ext/playground/**/*.js', 'ext/wasm/**/*.{js,mjs}'],
    languageOptions: { globals: globals.browser },
    rules: { 'no-restricted-properties': ['error', ...markup] },
  },
  {
    files: ['ext/node/**/*.js'],
    languageOptions: { sourceType: 'commonjs' },
  },
  {
    files: ['{ext/node,packaging,tests}/**/*.{js,cjs,mjs}'],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['ext/playground/serve.mjs'],
    languageOptions: { globals: globals.nodeBuiltin },
  },
];
