import { ApiProperty } from '@nestjs/swagger';
import { ALGORITHMS } from '../../../core/config/token-settings.js';
import { Nullable } from '../../../core/http/reply-fields.js';
import type { RingKey } from './key-ring.js';

export class KeySummary {
  @ApiProperty() kid!: string;
  @ApiProperty({ enum: ALGORITHMS }) algorithm!: string;
  @ApiProperty({ description: 'Whether it signs new tokens' }) active!: boolean;
  @ApiProperty({ enum: ['database', 'settings'] }) source!: string;
  @Nullable({ type: Date }) createdAt!: Date | null;
  @Nullable({ type: Date, description: 'When a retired key stops verifying' })
  expiresAt!: Date | null;
}

export function toKeySummary({ kid, algorithm, signs, stored, expiresAt }: RingKey): KeySummary {
  const source = stored?.material ? 'database' : 'settings';
  return { kid, algorithm, active: signs, source, createdAt: stored?.createdAt ?? null, expiresAt };
}

export class KeySet {
  @ApiProperty({
    type: 'array',
    items: { type: 'object', additionalProperties: { type: 'string' } },
  })
  keys!: object[];
}

export function toKeySet(keys: RingKey[]): KeySet {
  return {
    keys: keys
      .filter(({ verifyWith }) => verifyWith.type === 'public')
      .map(({ kid, algorithm, verifyWith }) => ({
        ...verifyWith.export({ format: 'jwk' }),
        kid,
        alg: algorithm,
        use: 'sig',
      })),
  };
}
