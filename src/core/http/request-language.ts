import { createParamDecorator } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import {
  ENGLISH,
  findLanguage,
  findReadableLanguage,
  type Language,
} from '../languages/languages.js';

declare module 'fastify' {
  interface FastifyInstance {
    offeredLanguages?: Language[];
  }
}

const MAX_PREFERENCES = 20;

/** The tags of an Accept-Language header, the most wanted first. */
function preferencesIn(header = ''): string[] {
  return header
    .split(',', MAX_PREFERENCES)
    .map((entry) => entry.split(';'))
    .map(([tag = '', weight = '']) => ({ tag, weight: Number(/q=(.*)/i.exec(weight)?.[1] ?? 1) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
}

function localeIn(header: string, { tag }: Language): string {
  try {
    return Intl.getCanonicalLocales(header.slice(0, 35))[0] ?? tag;
  } catch {
    return tag;
  }
}

/** Chooses the language of a reply, and names it in the reply's headers. */
export function chooseLanguage(reply: FastifyReply): Language {
  const { headers } = reply.request;
  const offered = reply.server.offeredLanguages ?? [];
  const accepted = preferencesIn(headers['accept-language']).flatMap(
    (tag) => findReadableLanguage(tag, offered) ?? [],
  );
  const language =
    findLanguage(headers['user-lang']?.toString()) ?? accepted[0] ?? offered[0] ?? ENGLISH;
  reply.header('content-language', language.tag);
  const plain = headers['plain-words']?.toString();
  return plain ? { ...language, plainLocale: localeIn(plain, language) } : language;
}

export const ReplyLanguage = createParamDecorator((_: unknown, context) =>
  chooseLanguage(context.switchToHttp().getResponse<FastifyReply>()),
);
