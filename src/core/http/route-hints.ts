import type { FastifyInstance, FastifyRequest } from 'fastify';
import { msg, orList, type Phrase } from '../languages/phrase.js';

interface KnownRoute {
  method: string;
  /** As people read it: `GET /api/v1/books/findById/{id}`. */
  label: string;
  segments: string[];
  words: string[];
}

declare module 'fastify' {
  interface FastifyInstance {
    knownRoutes?: KnownRoute[];
  }
}

const MAX_PATH_LENGTH = 256;
const MAX_SUGGESTIONS = 3;
// How far each difference takes a path from a route. Case, slashes and the prefix are free.
const COST = {
  typo: 1,
  oddValue: 1,
  wordAsValue: 2,
  noWord: 2,
  noLastWord: 2.25,
  noValue: 3,
  otherMethod: 2.5,
};
const MAX_PATH_COST = 3;
const PREFIX = /^(api|v\d+)$/;
const VALUE = /\d|^[:{]/;
const ID = /^[\da-f]{32}$|id(}|%7d)?$/;

const isParameter = (segment: string): boolean => segment.startsWith(':');

function wordsOf(path: string): string[] {
  const words = path.toLowerCase().replace(/[-_]/g, '').split('/').filter(Boolean);
  while (PREFIX.test(words[0] ?? '')) words.shift();
  return words;
}

/** Notes each route that is added from now on, those of other people's modules included. */
export function collectRoutes(fastify: FastifyInstance): void {
  const routes: KnownRoute[] = [];
  fastify.decorate('knownRoutes', routes);
  fastify.addHook('onRoute', ({ method: methods, url }) => {
    if (url.includes('*')) return;
    for (const method of [methods].flat().filter((name) => name !== 'HEAD')) {
      const label = `${method} ${url.replace(/:(\w+)/g, '{$1}')}`;
      routes.push({ method, label, segments: url.split('/'), words: wordsOf(url) });
    }
  });
}

/** One letter added, dropped or changed, or two swapped. */
function isTypoOf(word: string, typed: string): boolean {
  if (word.length < 4 || Math.abs(word.length - typed.length) > 1) return false;
  let at = 0;
  while (at < word.length && word[at] === typed[at]) at++;
  const [rest, typedRest] = [word.slice(at), typed.slice(at)];
  const swapped = rest.charAt(1) + rest.charAt(0) + rest.slice(2);
  return (
    [rest.slice(1), swapped].includes(typedRest) ||
    [rest, rest.slice(1)].includes(typedRest.slice(1))
  );
}

function costOfReading(typed: string, word: string): number {
  if (!isParameter(word)) return typed === word ? 0 : isTypoOf(word, typed) ? COST.typo : Infinity;
  if (!VALUE.test(typed)) return COST.wordAsValue;
  return ID.test(typed) === ID.test(word) ? 0 : COST.oddValue;
}

/** Every typed word must find its place in the route, which may have more. */
function distance(typed: string[], [word, ...later]: string[], spent = 0): number {
  if (spent > MAX_PATH_COST) return Infinity;
  if (word === undefined) return typed.length === 0 ? spent : Infinity;
  const [first, ...rest] = typed;
  // A word after the id leads to a part of the record, as in books/{id}/cover.
  const noWord = later.length > 0 ? COST.noWord : COST.noLastWord;
  return Math.min(
    first === undefined ? Infinity : distance(rest, later, spent + costOfReading(first, word)),
    distance(typed, later, spent + (isParameter(word) ? COST.noValue : noWord)),
  );
}

function nearest(routes: KnownRoute[], method: string, path: string): string[] {
  const typed = wordsOf(path);
  if (typed.every((word) => VALUE.test(word))) return [];
  const costs = routes.map(
    (route) => distance(typed, route.words) + (route.method === method ? 0 : COST.otherMethod),
  );
  const least = Math.min(...costs);
  return routes
    .filter((_, index) => least < Infinity && costs[index] === least)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ label }) => label);
}

const fits = ({ segments }: KnownRoute, given: string[]): boolean =>
  segments.length === given.length &&
  segments.every((segment, at) => (isParameter(segment) ? given[at] : segment === given[at]));

/** What a request that matched no route may have meant. It repeats nothing of the path. */
export function routeHint({ server, method, url }: FastifyRequest): Phrase | undefined {
  const [path = ''] = url.split('?', 1);
  if (path.length > MAX_PATH_LENGTH) return undefined;
  const routes = server.knownRoutes ?? [];
  const given = path.split('/');
  const taken = new Set(routes.filter((route) => fits(route, given)).map((route) => route.method));
  const candidates = taken.size > 0 ? routes.filter((route) => route.method === method) : routes;
  const near = nearest(candidates, method, path);
  const meant = near.length > 0 && orList(near);
  if (taken.size === 0) return meant ? msg`did you mean ${meant}?` : undefined;
  const methods = msg`this path takes ${orList([...taken])}, not ${method}`;
  return meant ? msg`${methods}. Did you mean ${meant}?` : methods;
}
