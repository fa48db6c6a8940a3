import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'data', 'coverage', 'test-output', 'web/src/api/schema.d.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.jest } } },
  {
    files: ['src/**/*.ts', 'web/**/*.{ts,tsx}'],
    ignores: ['src/**/*.spec.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Reply classes exist for their OpenAPI schema, and replies are plain objects of that shape.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression[property.name="transaction"]:matches([object.name=/^(manager|source|dataSource)$/], [object.property.name=/^(manager|dataSource)$/], [object.property.name="source"][object.object.type!="ThisExpression"])',
          message: 'Open it with Database.transaction',
        },
        {
          selector:
            'CallExpression[callee.object.name="Date"][callee.property.name="now"], NewExpression[callee.name="Date"][arguments.length=0]',
          message: 'Take the time from Clock, or measure a duration with performance.now()',
        },
        {
          // These take plain text for the sake of other programs.
          selector:
            ':matches([callee.name=/^(ApiError|taken)$/], [callee.name="ApiError"] > ConditionalExpression) > :matches(Literal, TemplateLiteral):matches([value=/ /], [quasis])',
          message: 'Tag a message with msg, so that it can be translated',
        },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  // The pages have no Clock, no transactions and no ApiError.
  { files: ['web/**'], rules: { 'no-restricted-syntax': 'off' } },
);
