import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { JwtService } from '@nestjs/jwt';
import { LRUCache } from 'lru-cache';
import {
  ApplicationRules,
  type ClaimRule,
  type Claims,
  enforce,
  invalidToken,
} from '../../access/claim-rules.js';
import { Clock } from '../../core/clock.js';
import { Settings } from '../../core/config/settings.js';
import { msg } from '../../core/languages/phrase.js';
import { checkTime } from './check-time.js';
import { type DecodedToken, decodeToken } from './decode-token.js';
import type { VerifyingKey } from './keys/key-material.js';
import { KeyRing } from './keys/key-ring.js';
import { outsidePolicy, ownPolicy, type TokenPolicy } from './policies.js';

export interface VerifiedToken {
  claims: Claims;
  isOurs: boolean;
}

/** The one path that every token takes: signature, then time, then claim rules. */
@Injectable()
export class TokenVerifier implements OnModuleInit {
  private readonly own: TokenPolicy;
  private readonly outside: Map<unknown, TokenPolicy>;
  private applicationRules: ClaimRule[] = [];
  // Only the signature check is remembered, and only for as long as its key is the same one.
  private readonly signed = new LRUCache<string, DecodedToken & { key: VerifyingKey }>({
    max: 10_000,
    maxSize: 8_000_000,
    sizeCalculation: (_, token) => token.length,
  });

  constructor(
    { tokens }: Settings,
    keys: KeyRing,
    private readonly clock: Clock,
    private readonly jwt: JwtService,
    private readonly discovery: DiscoveryService,
  ) {
    this.own = ownPolicy(tokens, keys);
    this.outside = new Map(
      tokens.trustedIssuers.map((trusted) => [trusted.issuer, outsidePolicy(trusted, clock)]),
    );
  }

  onModuleInit(): void {
    this.applicationRules = this.discovery
      .getProviders()
      .flatMap(({ instance }) => (instance instanceof ApplicationRules ? instance.rules : []));
  }

  async verify(token: string): Promise<VerifiedToken> {
    const remembered = this.signed.get(token);
    const { kid, claims } = remembered ?? decodeToken(token);
    const policy = this.outside.get(claims.iss) ?? this.own;

    const key = await policy.keys.find(kid);
    if (!key) throw invalidToken(msg`its key is unknown`);
    if (key !== remembered?.key) {
      this.checkSignature(token, key);
      this.signed.set(token, { kid, claims, key });
    }
    checkTime(claims, this.clock.now() / 1000, policy);
    enforce(policy.rules, claims);
    enforce(this.applicationRules, claims);
    return { claims, isOurs: policy.isOurs };
  }

  private checkSignature(token: string, { algorithm, verifyWith }: VerifyingKey): void {
    try {
      // Time is checked apart, where each claim can have its own leeway.
      this.jwt.verify(token, {
        secret: verifyWith,
        algorithms: [algorithm],
        ignoreExpiration: true,
        ignoreNotBefore: true,
      });
    } catch {
      throw invalidToken(msg`its signature or algorithm is wrong`);
    }
  }
}
