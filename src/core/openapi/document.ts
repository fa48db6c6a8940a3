import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { type Failure, FAILURES, MEANINGS } from '../errors/api-error.js';
import { Features } from '../features/features.js';
import { ErrorResponse } from '../http/error-response.js';
import { VERSION } from '../version.js';
import { withDeclaredValues } from './declared-values.js';

type Operation = NonNullable<OpenAPIObject['paths'][string]['get']>;

const INTRODUCTION = `Books, readers and their collections.

1. Under **Authentication**, run **register** and then **login** (*Try it out*, *Execute*).
2. Copy \`token\` from the answer, press **Authorize** and paste it.
3. Under **Books**, run **create** and **findAll**.`;

const FIRST_TAG = 'Authentication';

function addImpliedErrors(operation: Operation): void {
  const implied: Failure[] = ['unavailable'];
  if (operation.parameters?.length || operation.requestBody) implied.push('invalid');
  if (operation.requestBody) implied.push('tooLarge', 'unsupportedType');
  // An access rule can restrict almost any route, and HTTP Basic can be rate-limited on any.
  implied.push('noCredential', 'forbidden', 'rateLimited');
  for (const failure of implied) {
    const { status, code } = FAILURES[failure];
    operation.responses[status] ??= {
      description: `${code}: ${MEANINGS[failure].in()}`,
      content: {
        'application/json': { schema: { $ref: `#/components/schemas/${ErrorResponse.name}` } },
      },
    };
  }
}

export function buildDocument(app: INestApplication, features = app.get(Features)): OpenAPIObject {
  const builder = new DocumentBuilder()
    .setTitle('Library Management API')
    .setDescription(INTRODUCTION)
    .setVersion(VERSION)
    .addServer('/')
    .addBearerAuth({ type: 'http', description: 'The token that login returns' })
    .addBasicAuth({
      type: 'http',
      description: 'A slower fallback: the password is checked each time',
    });
  const tags = features.all
    .flatMap((feature) => Object.entries(feature.tags ?? {}))
    .sort(([a], [b]) => Number(b === FIRST_TAG) - Number(a === FIRST_TAG));
  for (const [name, description] of tags) builder.addTag(name, description);

  const document = SwaggerModule.createDocument(app, builder.build(), {
    extraModels: [ErrorResponse],
    operationIdFactory: (controller, method) =>
      `${controller.replace(/Controller$/, '')}_${method.replace(/\[(\d)\]/, '$1')}`,
  });
  for (const path of Object.values(document.paths)) {
    for (const operation of Object.values(path) as Operation[]) addImpliedErrors(operation);
  }
  return withDeclaredValues(document, features);
}
