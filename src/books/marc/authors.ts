import { foldText } from '../../core/text/fold.js';
import { fullName } from '../../core/text/full-name.js';
import type { DataField } from '../../formats/marc/record.js';
import { type RecordReader, textsOf } from './record-reader.js';

const AUTHOR_ROLE = /^(?:joint |co-?)?(?:aut|cre|verf)|\/aut$|^[著撰]/i;
const FOREWORD =
  /introd|foreword|afterword|pr[eé]fa[cz]|postface|pr[oó]log|vorwort|nachwort|einleit|geleitwort|предисл|^(?:aui|aft|win|wpr|wfw|waw)$|\/(?:aui|win|wpr)$|[序跋]/i;
const OTHER_PART = new RegExp(`;|\\b(?:ill|trans|edited|pictures)|${FOREWORD.source}`, 'i');
const SUFFIX = /^(?:Jr|Sr)\b/;
const MAX_NAMES = 100;
// Of romanised Chinese or Korean, roughly.
const SYLLABLE =
  "(?:[csz]h|t[sz]|hs|[b-df-hj-np-tw-z])?['ʻʼ]?[iuüwy]?(?:a[eio]?|e[iou]?|ou?|[iuü])(?:ng|[hkmn])?";
const EAST_ASIAN_NAME = new RegExp(`^${SYLLABLE}, ${SYLLABLE}(?:[-' ]?${SYLLABLE})?$`, 'i');

/** A romanised name keeps its order if the record shows that it is Chinese or Korean. */
function startsWithSurname(reader: RecordReader, field: DataField, name: string): boolean {
  if (!EAST_ASIAN_NAME.test(name)) return false;
  const script = textsOf(reader.inOwnScript(field), 'a').join();
  const language = reader.record.controls.get('008')?.slice(35, 38) ?? '';
  const statement = foldText(reader.first(reader.fields('245'), 'c'));
  return (
    (['chi', 'kor'].includes(language) && !reader.first(reader.fields('041'), 'h')) ||
    (language !== 'jpn' &&
      /^[\p{sc=Han}\p{sc=Hangul}][,，]? ?[\p{sc=Han}\p{sc=Hangul}]{1,2}\P{L}*$/u.test(script)) ||
    statement.includes(foldText(name.replace(',', '')))
  );
}

function nameIn(reader: RecordReader, field: DataField): string {
  if (!field.tag.endsWith('00')) return reader.parts(field, 'ab').join('. ');
  const name = reader.parts(field, 'ab').join(' ');
  // The first indicator is 0 for a name in reading order, such as "Leonardo, da Vinci".
  if (field.indicators.startsWith('0')) return reader.isOwn ? name : name.replace(', ', ' ');
  if (startsWithSurname(reader, field, name)) return name.replace(',', '');
  const [surname, forenames, ...rest] = name.split(/[,，]/).map((part) => part.trim());
  const suffixes = reader.parts(field, 'c').filter((title) => SUFFIX.test(title));
  return [fullName(surname, forenames), ...rest, ...suffixes].filter(Boolean).join(' ');
}

const surnameOf = (field: DataField): string => textsOf(field, 'a').join().split(',')[0] ?? '';

/** By its role or, with none, by the words before its name on the title page. */
function wroteForeword(field: DataField, statement: string): boolean {
  const roles = textsOf(field, 'e4').map((role) => role.trim());
  if (roles.length > 0) return roles.every((role) => FOREWORD.test(role));
  const surname = surnameOf(field);
  const parts = statement.split(';').filter((part) => surname && part.includes(surname));
  const isAfterForeword = (part: string): boolean =>
    FOREWORD.test(part.slice(0, part.indexOf(surname))) &&
    !/edit|compil|select|and writ/i.test(part);
  return parts.length > 0 && parts.every(isAfterForeword);
}

/** Added entries also name illustrators and translators, who follow a semicolon on the title page. */
function isCoauthor(field: DataField, statement: string): boolean {
  const roles = textsOf(field, 'e4');
  if (roles.length > 0)
    return roles.some((role) => AUTHOR_ROLE.test(role.trim()) && !FOREWORD.test(role));
  const [authors = ''] = statement.split(OTHER_PART);
  return Boolean(surnameOf(field) && authors.includes(surnameOf(field)));
}

/** A book with no author goes under its editors, or whoever else is named. */
function authorFields(reader: RecordReader): DataField[] {
  const statement = reader.first(reader.fields('245'), 'c');
  // An entry with a title names another work.
  const entries = (...tags: string[]): DataField[] =>
    reader
      .fields(...tags)
      .filter((field) => field.tag < '700' || textsOf(field, 't').length === 0)
      .slice(0, MAX_NAMES)
      .filter((field) => !wroteForeword(field, field.tag < '700' ? '' : statement));
  const people = entries('700', '720');
  const authors = [
    ...entries('100', '110', '111'),
    ...people.filter((field) => isCoauthor(field, statement)),
  ];
  return authors.length > 0 ? authors : people.length > 0 ? people : entries('710', '711');
}

const namesIn = (reader: RecordReader, fields: DataField[]): string =>
  [...new Set(fields.map((field) => nameIn(reader, field)).filter(Boolean))].join(', ');

/** In reading order. */
export function authorsOf(reader: RecordReader): string {
  const [first = ''] = reader.first(reader.fields('245'), 'c').split(';');
  return (
    namesIn(reader, authorFields(reader)) ||
    (FOREWORD.test(first) ? '' : first.replace(/^by /, '').trim())
  );
}

export const authorsInOwnScript = (reader: RecordReader): string =>
  reader.fields('880').length === 0
    ? ''
    : namesIn(
        reader,
        authorFields(reader).flatMap((field) => reader.inOwnScript(field) ?? []),
      );
