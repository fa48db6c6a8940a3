import { isJsonObject, type JsonObject, parseJson } from '../text/json.js';
import { parseUrl, refuseSetting, type SettingReader } from './setting-reader.js';

const SETTING = 'ISBN_SOURCES';
const MAX_SOURCES = 10;

export interface SruServer {
  /** As people are told it. */
  name: string;
  url: string;
  /** CQL, with {isbn} in it. */
  query: string;
  version: string;
  recordSchema?: string;
  timeoutMs: number;
  /** Between two requests. */
  pauseMs: number;
}

const USUAL = { version: '1.1', recordSchema: 'marcxml', timeoutMs: 5000, pauseMs: 500 };

const BUILT_IN = {
  dnb: {
    ...USUAL,
    name: 'Deutsche Nationalbibliothek',
    url: 'https://services.dnb.de/sru/dnb',
    query: 'NUM={isbn}',
    recordSchema: 'MARC21-xml',
  },
  k10plus: {
    ...USUAL,
    name: 'K10plus',
    url: 'https://sru.k10plus.de/opac-de-627',
    query: 'pica.isb={isbn}',
  },
  loc: {
    ...USUAL,
    name: 'Library of Congress',
    url: 'https://lx2.loc.gov/sru/lcdb',
    query: 'bath.ISBN=^{isbn}',
  },
  bnf: {
    ...USUAL,
    name: 'Bibliothèque nationale de France',
    url: 'https://catalogue.bnf.fr/api/SRU',
    query: 'bib.isbn all "{isbn}"',
    version: '1.2',
    recordSchema: undefined,
  },
} satisfies Record<string, SruServer>;

export const SOURCE_NAMES = ['openlibrary', ...Object.keys(BUILT_IN)];

export type SourceChoice = 'openlibrary' | SruServer;

export function sourceNamed(name: unknown): SourceChoice | undefined {
  return name === 'openlibrary'
    ? name
    : Object.entries(BUILT_IN).find(([key]) => key === name)?.[1];
}

const isText = (value: unknown): value is string =>
  typeof value === 'string' && /^.{1,500}$/.test(value);
const isBetween = (min: number, max: number) => (value: unknown) =>
  Number.isInteger(value) && Number(value) >= min && Number(value) <= max;

const FIELDS = new Map<string, [accepts: (value: unknown) => boolean, expected: string]>([
  ['name', [isText, 'a text']],
  ['url', [isText, 'an address']],
  ['query', [(value) => isText(value) && value.includes('{isbn}'), 'a text with {isbn} in it']],
  [
    'version',
    [(value) => value === '1.1' || value === '1.2' || value === '2.0', '"1.1", "1.2" or "2.0"'],
  ],
  ['recordSchema', [isText, 'a text']],
  ['timeoutMs', [isBetween(100, 30_000), 'from 100 to 30000']],
  ['pauseMs', [isBetween(0, 10_000), 'from 0 to 10000']],
]);

/** An entry with a built-in name changes that source's settings. */
function serverOf(entry: JsonObject, where: string): SruServer {
  for (const [field, value] of Object.entries(entry)) {
    const [accepts, expected] =
      FIELDS.get(field) ?? refuseSetting(where, `can have only ${[...FIELDS.keys()].join(', ')}`);
    if (!accepts(value)) refuseSetting(where, `needs its ${field} to be ${expected}`);
  }
  const known = sourceNamed(entry.name);
  if (known === 'openlibrary')
    refuseSetting(where, 'must be just "openlibrary"; OPEN_LIBRARY_URL gives its address');
  const server = { ...USUAL, ...known, ...(entry as Partial<SruServer>) };
  const { url, query } = server;
  if (!url || !query) return refuseSetting(where, 'needs a url and a query');
  const { host, username, password } = parseUrl(where, url, ['https', 'http']);
  if (username || password) refuseSetting(where, 'can have no user or password in its url');
  return { ...server, url, query, name: known?.name ?? server.name ?? host };
}

/** Nothing if the choice is left to the pages. */
export function readIsbnSources(read: SettingReader): SourceChoice[] | undefined {
  const text = read.text(SETTING);
  if (text === undefined) return undefined;
  const entries = parseJson(text);
  if (!Array.isArray(entries) || entries.length > MAX_SOURCES)
    return refuseSetting(
      SETTING,
      `must be a JSON array of at most ${MAX_SOURCES} sources, such as ["dnb", "openlibrary"]`,
    );
  return entries.map((entry: unknown, at) => {
    const where = `${SETTING}, entry ${at + 1},`;
    if (isJsonObject(entry)) return serverOf(entry, where);
    return (
      sourceNamed(entry) ??
      refuseSetting(
        where,
        `must be one of ${SOURCE_NAMES.join(', ')}, or an object with a url and a query`,
      )
    );
  });
}
