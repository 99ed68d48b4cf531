// Patterns are relative to the repository's root, from which `check` runs ESLint.
import js from '@eslint/js';
import globals from 'globals';

const WORKERS = '**/*-worker.js';

export default [
  js.configs.recommended,
  { ignores: [WORKERS], languageOptions: { globals: globals.browser } },
  { files: [WORKERS], languageOptions: { globals: globals.worker } },
  {
    languageOptions: { ecmaVersion: 2022 },
    linterOptions: { noInlineConfig: true },
    rules: {
      'array-callback-return': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-shadow': 'error',
      'no-throw-literal': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      // Text from a user or a file must never be read as markup or code.
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'Build elements with dom.js.',
        })),
      ],
    },
  },
];
