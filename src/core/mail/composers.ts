import { Injectable, type OnModuleInit, SetMetadata } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import type { EntityManager } from 'typeorm';
import { OperatorError } from '../errors/operator-error.js';
import { markedMethods } from '../features/marked-methods.js';
import type { Message } from './mail-transport.js';

export interface QueuedMail<Payload = unknown> {
  id: string;
  kind: string;
  recipient: string;
  userId: string | null;
  payload: Payload;
  /** How often it was tried before. */
  attempts: number;
}

type Compose = (tx: EntityManager, mail: QueuedMail) => unknown;

const COMPOSES = Symbol('composes');

/**
 * Marks the provider's method that writes the mails of these kinds, when they are sent. It takes
 * a transaction and the `QueuedMail`, and returns a `Message`, or nothing if none is to go any more.
 */
export const Composes = (...kinds: string[]): MethodDecorator => SetMetadata(COMPOSES, kinds);

@Injectable()
export class Composers implements OnModuleInit {
  private known?: Map<string, Compose>;

  constructor(private readonly discovery: DiscoveryService) {}

  onModuleInit(): void {
    this.byKind();
  }

  get kinds(): string[] {
    return [...this.byKind().keys()];
  }

  async compose(tx: EntityManager, mail: QueuedMail): Promise<Message | undefined> {
    return (await this.byKind().get(mail.kind)?.(tx, mail)) as Message | undefined;
  }

  /** Found at the first need, which may be in another module's `onModuleInit`. */
  private byKind(): Map<string, Compose> {
    if (this.known) return this.known;
    const known = new Map<string, Compose>();
    for (const { mark, call } of markedMethods<string[]>(this.discovery, COMPOSES)) {
      for (const kind of mark) {
        if (known.has(kind)) throw new OperatorError(`Two methods compose the mail ${kind}`);
        known.set(kind, call);
      }
    }
    return (this.known = known);
  }
}
