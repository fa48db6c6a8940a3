import {
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  UseInterceptors,
} from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { map, type Observable } from 'rxjs';
import { Phrase } from '../languages/phrase.js';
import { isJsonObject } from '../text/json.js';
import { chooseLanguage } from './request-language.js';

class TranslateReply implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const language = chooseLanguage(context.switchToHttp().getResponse<FastifyReply>());
    const translate = (value: unknown): unknown => {
      if (value instanceof Phrase) return value.in(language);
      if (Array.isArray(value)) return value.map(translate);
      if (!isJsonObject(value) || value instanceof Date) return value;
      return Object.fromEntries(Object.entries(value).map(([name, one]) => [name, translate(one)]));
    };
    return next.handle().pipe(map(translate));
  }
}

/** Puts the phrases in a route's reply into the caller's language, as text, before a program's own interceptors see them. */
export const Translated = () => UseInterceptors(TranslateReply);
