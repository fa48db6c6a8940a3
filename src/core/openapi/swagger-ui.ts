import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { SWAGGER_UI_POLICY } from '../http/security-headers.js';
import { buildDocument } from './document.js';

export const SWAGGER_UI_PATH = '/swagger-ui/index.html';

const SCRIPT = 'text/javascript; charset=utf-8';
const ASSETS = {
  'index.html': 'text/html; charset=utf-8',
  'index.css': 'text/css',
  'swagger-ui.css': 'text/css',
  'swagger-ui-bundle.js': SCRIPT,
  'swagger-ui-standalone-preset.js': SCRIPT,
  'favicon-16x16.png': 'image/png',
  'favicon-32x32.png': 'image/png',
};

// Takes the place of the file of that name in swagger-ui-dist. Only three groups start open, since
// past 150 open rows Swagger UI draws just those in view, and the browser's search misses the rest.
const INITIALIZER = `document.title = 'Library Management API';
window.ui = SwaggerUIBundle({
  url: '../v3/api-docs',
  dom_id: '#swagger-ui',
  deepLinking: true,
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
  docExpansion: 'none',
  onComplete() {
    for (const tag of ['Authentication', 'Books', 'Users'])
      ui.layoutActions.show(['operations-tag', tag], true);
  },
});`;

/** The OpenAPI document and Swagger UI, at the addresses where springdoc serves them. */
export function serveSwaggerUi(app: NestFastifyApplication): void {
  const fastify = app.getHttpAdapter().getInstance();
  let document: object | undefined;
  const describe = (): object => (document ??= buildDocument(app));
  fastify.get('/v3/api-docs', describe);
  fastify.get('/v3/api-docs.yaml', async (_, reply) => {
    const { dump } = await import('js-yaml');
    reply.type('text/yaml; charset=utf-8');
    return dump(describe(), { skipInvalid: true, noRefs: true });
  });
  for (const path of ['/', '/swagger-ui', '/swagger-ui/', '/swagger-ui.html']) {
    fastify.get(path, (_, reply) => reply.redirect(SWAGGER_UI_PATH));
  }
  fastify.get('/swagger-ui/swagger-initializer.js', (_, reply) =>
    reply.type(SCRIPT).send(INITIALIZER),
  );
  for (const [name, type] of Object.entries(ASSETS)) {
    let content: Promise<Buffer> | undefined;
    fastify.get(`/swagger-ui/${name}`, (_, reply) => {
      reply
        .type(type)
        .headers({ 'content-security-policy': SWAGGER_UI_POLICY, 'cache-control': 'max-age=3600' });
      return (content ??= readFile(
        createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`),
      ));
    });
  }
}
