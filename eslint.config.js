import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import reactHooks from 'eslint-plugin-react-hooks'
import tseslint from 'typescript-eslint'

const SOURCE = [
  '*.ts',
  '{client,examples,commands,routes,plugins,lib,schemas}/**/*.ts',
  'admin/**/*.{ts,tsx}',
]

/** Imports point one way: commands and routes → plugins → lib → schemas. */
function mayNotImport(layer, folders, packages = []) {
  const message = 'Imports point one way: commands and routes → plugins → lib → schemas.'
  const regex = `^(\\.\\./)+((${folders.join('|')})/|(cli|app|site${layer === 'commands' ? '' : '|server'})\\.js$)`
  return {
    files: [`${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ regex, message }],
          paths: packages.map((name) => ({ name, message: `${layer}/ knows no server.` })),
        },
      ],
    },
  }
}

const SERVER_PACKAGES = ['fastify', 'fastify-plugin']
const ADMIN_USES_THE_API = 'The admin uses only the API, and the types in schemas/.'
const CLIENT_STANDS_ALONE = 'The client runs in browsers too, so it uses only its own files.'

export default defineConfig(
  { ignores: ['dist/', '.tap/', 'test/fixtures/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(Object.getOwnPropertyNames(globalThis).map((n) => [n, false])),
    },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: SOURCE,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Fastify tells a plugin or hook that takes no callback by its being async.
      '@typescript-eslint/require-await': 'off',
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    // Code that runs in a browser, whose globals the linter does not know.
    files: ['themes/**/*.js', 'test/{admin,browser}/**'],
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['client/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(?!\\./[\\w-]+\\.js$)', message: CLIENT_STANDS_ALONE }] },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'ImportExpression, TSImportType', message: CLIENT_STANDS_ALONE },
      ],
      'no-restricted-globals': [
        'error',
        ...['process', 'Buffer', 'global'].map((name) => ({ name, message: CLIENT_STANDS_ALONE })),
      ],
    },
  },
  {
    files: ['admin/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(\\.\\./)+(commands|routes|plugins|lib)/', message: ADMIN_USES_THE_API },
            { regex: '/schemas/', allowTypeImports: true, message: ADMIN_USES_THE_API },
          ],
        },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: '[name=/^(dangerouslySetInnerHTML|innerHTML|insertAdjacentHTML)$/]',
          message: "Users' text stays text.",
        },
      ],
    },
  },
  mayNotImport('commands', ['routes']),
  mayNotImport('routes', ['commands']),
  mayNotImport('plugins', ['commands', 'routes']),
  mayNotImport('lib', ['commands', 'routes', 'plugins'], SERVER_PACKAGES),
  mayNotImport('schemas', ['commands', 'routes', 'plugins', 'lib'], SERVER_PACKAGES),
)
