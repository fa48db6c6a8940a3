import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, ApiTags } from '@nestjs/swagger';
import { Administrative, Requires } from '../access/decorators.js';
import { type Actor, CurrentActor } from '../core/audit/audit.js';
import { ApiError } from '../core/errors/api-error.js';
import { AcceptsForm } from '../core/http/body.js';
import { TextField } from '../core/http/validation/fields.js';
import { Answers } from '../core/openapi/answers.js';
import { AccessTokens } from './access-tokens.js';
import { TokenVerifier } from './tokens/token-verifier.js';

export const INTROSPECTION_PATH = '/api/v1/auth/introspect';

class IntrospectionRequest {
  @TextField({ max: 1_000_000, secret: true, format: 'jwt', example: 'an access token' })
  token!: string;
}

class Introspection {
  @ApiProperty() active!: boolean;
  @ApiPropertyOptional() token_type?: string;
  @ApiPropertyOptional() username?: string;
  @ApiPropertyOptional({ format: 'uuid' }) uid?: string;
  @ApiPropertyOptional({ format: 'uuid' }) sid?: string;
  @ApiPropertyOptional({ description: "The account's permissions now, separated by spaces" })
  scope?: string;
  @ApiPropertyOptional({ description: "The account's roles now, separated by commas" })
  authorities?: string;
  @ApiPropertyOptional({ type: String }) iss?: unknown;
  @ApiPropertyOptional({ type: String }) sub?: unknown;
  @ApiPropertyOptional({
    oneOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }],
  })
  aud?: unknown;
  @ApiPropertyOptional({ type: String }) jti?: unknown;
  @ApiPropertyOptional({ type: Number }) iat?: unknown;
  @ApiPropertyOptional({ type: Number }) nbf?: unknown;
  @ApiPropertyOptional({ type: Number }) exp?: unknown;
}

@ApiTags('Authentication')
@Administrative()
@Controller(INTROSPECTION_PATH)
export class IntrospectionController {
  constructor(
    private readonly verifier: TokenVerifier,
    private readonly tokens: AccessTokens,
  ) {}

  @Post()
  @Requires('tokens:introspect')
  @AcceptsForm()
  @Answers('Whether an access token is good now (RFC 7662)', { type: Introspection })
  async introspect(
    @Body() { token }: IntrospectionRequest,
    @CurrentActor() actor: Actor,
  ): Promise<Introspection> {
    try {
      const verified = await this.verifier.verify(token.trim());
      const { id, username, roles, permissions, session } = await this.tokens.holderOf(
        verified,
        () => actor,
      );
      const { iss, sub, aud, jti, iat, nbf, exp } = verified.claims;
      const account = {
        username,
        uid: id,
        sid: session?.id,
        scope: permissions.join(' '),
        authorities: roles.join(),
      };
      return { active: true, token_type: 'Bearer', ...account, iss, sub, aud, jti, iat, nbf, exp };
    } catch (error) {
      // An outage is no verdict on the token, and stays an error.
      if (error instanceof ApiError && error.status === 401) return { active: false };
      throw error;
    }
  }
}
