import { Controller, Get, Header } from '@nestjs/common';
import { ApiOperation, ApiProperty, ApiResponse, ApiTags } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import {
  Administrative,
  BeyondRules,
  Public,
  Requires,
  TakesMetricsToken,
} from '../access/decorators.js';
import { KeyCheck } from '../auth/secrets/key-check.js';
import { Database } from '../core/database/database.js';
import { Metrics } from '../core/monitoring/metrics.js';
import { Answers } from '../core/openapi/answers.js';

class Health {
  @ApiProperty({ enum: ['UP'] }) status!: 'UP';
}

@ApiTags('Operations')
@Controller()
export class MonitoringController {
  constructor(
    private readonly database: Database,
    private readonly keyCheck: KeyCheck,
    private readonly metrics: Metrics,
  ) {}

  @Get('health/live')
  @Public()
  @BeyondRules()
  @Answers('Whether the process runs', { type: Health })
  live(): Health {
    return { status: 'UP' };
  }

  @Get('health/ready')
  @Public()
  @BeyondRules()
  @Answers('Whether the database answers, and its secrets can be read', { type: Health })
  async ready(): Promise<Health> {
    await this.database.changes.catchUp();
    await this.keyCheck.assertHasKeys();
    return { status: 'UP' };
  }

  @Get('metrics')
  @Requires('metrics:read')
  @Administrative()
  @TakesMetricsToken()
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  @ApiOperation({
    summary: 'Prometheus metrics',
    description: 'METRICS_TOKEN works as the bearer token too.',
  })
  @ApiResponse({
    status: 200,
    description: 'Success',
    content: { 'text/plain': { schema: { type: 'string' } } },
  })
  scrape(): Promise<string> {
    return this.metrics.registry.metrics();
  }
}
