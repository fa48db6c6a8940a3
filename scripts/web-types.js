// Writes the types by which web/ calls the API, from the built service's OpenAPI document.
import { writeFileSync } from 'node:fs';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import openapiTS, { astToString } from 'openapi-typescript';
import { AppModule } from '../dist/app.module.js';
import { CoreModule } from '../dist/core/core.module.js';
import { Features } from '../dist/core/features/features.js';
import { buildDocument } from '../dist/core/openapi/document.js';

// A preview makes no provider, and so needs no database.
const app = await NestFactory.create(
  AppModule.on({ database: { source: {} } }),
  new FastifyAdapter(),
  {
    preview: true,
    logger: false,
  },
);
const document = buildDocument(app, await Features.of([CoreModule, AppModule], []));
writeFileSync(
  'web/src/api/schema.d.ts',
  astToString(await openapiTS(document, { defaultNonNullable: false })),
);
