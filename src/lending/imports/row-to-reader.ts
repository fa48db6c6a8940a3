import { hasLength } from '../../core/http/validation/fields.js';
import { msg } from '../../core/languages/phrase.js';
import { foldText } from '../../core/text/fold.js';
import { quoted } from '../../imports/row-messages.js';
import { isAddress, MAX_NAME_LENGTH } from '../../users/user-fields.js';
import { MAX_LENGTH } from '../lending-fields.js';
import { groupKeyOf } from '../records/reader-keys.js';
import type { Cells } from './cells.js';
import { bothReadings, type DateReader } from './days.js';
import type { ReaderField } from './headings.js';

const SURNAME_FIRST = /^[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}ー]+$/u;

/** Beside one part of a name, "Name" heads the other part: Name and Vorname, Nombre and Apellidos. */
function nameIn(cells: Cells<ReaderField>): string | undefined {
  const [whole, first, last] = [
    cells.text('name'),
    cells.text('firstName'),
    cells.text('lastName'),
  ];
  const part = first ?? last;
  const holdsPart = whole !== part && whole?.split(/[\s,]+/).includes(part?.split(' ')[0] ?? '');
  if (whole && (!part || (first && last) || holdsPart)) return whole;
  const parts = [first ?? whole, last ?? (first && whole)].filter((one) => one !== undefined);
  if (parts.length === 0) return undefined;
  return SURNAME_FIRST.test(parts.join('')) ? parts.reverse().join('') : parts.join(' ');
}

function emailIn(cells: Cells<ReaderField>): string | undefined {
  const text = cells.value('email');
  if (!text || isAddress(text)) return text;
  cells.warn(msg`${quoted(text)} is no e-mail address, and was left out`);
  return undefined;
}

/** By the columns of `incoming_readers`. What is blank is undefined. */
export function rowToReader(cells: Cells<ReaderField>, dates: DateReader) {
  const { code, key } = cells.code('card');
  const name = nameIn(cells)?.replace(/\s+/g, ' ');
  if (!name && !code) cells.reject(msg`The row has no name`);
  if (name && !hasLength(name, 1, MAX_NAME_LENGTH))
    cells.reject(msg`The name ${quoted(name)} is over ${MAX_NAME_LENGTH} characters`);
  const group = cells.label('group');
  return {
    code,
    key,
    name,
    name_key: name && foldText(name),
    group_name: group,
    group_key: group && groupKeyOf(group),
    category: cells.label('category'),
    email: emailIn(cells),
    expiry: bothReadings(cells.date('expiresOn', dates)),
    blocked: cells.says('blocked') ? cells.label('blocked', MAX_LENGTH.note) : undefined,
    keep_history: cells.says('keepHistory'),
    note: cells.label('note', MAX_LENGTH.note),
  };
}
