import type { DataField } from '../../formats/marc/record.js';
import { type RecordReader, textsOf } from './record-reader.js';

const AUTHOR_ROLE = /^(?:joint |co-?)?(?:aut|cre|verf)|\/aut$/i;
const SUFFIX = /^(?:Jr|Sr)\b/;
const MAX_NAMES = 100;

function nameIn(reader: RecordReader, field: DataField): string {
  if (!field.tag.endsWith('00')) return reader.parts(field, 'ab').join('. ');
  const name = reader.parts(field, 'ab').join(' ');
  // The first indicator is 0 for a name in reading order, such as "Leonardo, da Vinci".
  if (field.indicators.startsWith('0')) return reader.isOwn ? name : name.replace(', ', ' ');
  const [surname, forenames, ...rest] = name.split(',').map((part) => part.trim());
  const suffixes = reader.parts(field, 'c').filter((title) => SUFFIX.test(title));
  return [forenames, surname, ...rest, ...suffixes].filter(Boolean).join(' ');
}

/** Added entries also name illustrators and translators, who follow a semicolon on the title page. */
function isCoauthor(field: DataField, statement: string): boolean {
  const roles = textsOf(field, 'e4');
  if (roles.length > 0) return roles.some((role) => AUTHOR_ROLE.test(role.trim()));
  const [surname] = textsOf(field, 'a').join().split(',');
  const [authors = ''] = statement.split(/;|\b(?:ill|trans|edited|pictures)/);
  return Boolean(surname && authors.includes(surname));
}

/** In reading order. A book with no author goes under its editors, or whoever else is named. */
export function authorsOf(reader: RecordReader): string {
  const main = reader.fields('100', '110', '111');
  // An entry with a title names another work.
  const added = (...tags: string[]): DataField[] =>
    reader
      .fields(...tags)
      .filter((field) => textsOf(field, 't').length === 0)
      .slice(0, MAX_NAMES);
  const statement = reader.first(reader.fields('245'), 'c');
  const people = added('700', '720');
  const authors = [...main, ...people.filter((field) => isCoauthor(field, statement))];
  const named = authors.length > 0 ? authors : people.length > 0 ? people : added('710', '711');
  const names = new Set(named.map((field) => nameIn(reader, field)).filter(Boolean));
  return [...names].join(', ') || statement.replace(/^by |;.*/gs, '').trim();
}
