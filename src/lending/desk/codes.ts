import type { EntityManager } from 'typeorm';
import { toIsbn13 } from '../../books/isbn.js';
import { type Runner, sql } from '../../core/database/sql.js';
import { ApiError, msg, type Phrase } from '../../core/errors/api-error.js';
import { codeKeyOf } from '../lending-fields.js';

const whatItIs = (code: string) => sql<{ isBarcode: boolean; isCard: boolean }>`
  SELECT EXISTS (SELECT FROM copies WHERE barcode_key = ${codeKeyOf(code)}) AS "isBarcode",
    EXISTS (SELECT FROM readers WHERE card_key = ${codeKeyOf(code)}) AS "isCard"`;

/** The 404 for a code that was scanned into this field, saying what it is instead. For the desk alone. */
export async function unknownCode(
  tx: EntityManager,
  field: 'barcode' | 'card',
  code: string,
): Promise<ApiError> {
  const found = await whatItIs(code).one(tx);
  const explain = (): Phrase => {
    if (field === 'card')
      return found.isBarcode
        ? msg`${code} is a copy's barcode, not a reader's card`
        : msg`No reader has the card ${code}`;
    if (found.isCard) return msg`${code} is a reader's card, not a copy's barcode`;
    if (toIsbn13(code))
      return msg`${code} is an ISBN, and no copy has it as its barcode; scan the library's own label`;
    return msg`No copy has the barcode ${code}`;
  };
  return new ApiError('notFound', explain(), { field });
}

/** The first of the codes that is a card or a barcode. */
export async function firstKnownCode(runner: Runner, codes: string[]): Promise<string | undefined> {
  const keys = codes.map(codeKeyOf);
  const known = await sql<{ key: string }>`
    SELECT barcode_key AS key /* not null */ FROM copies WHERE barcode_key = ANY(${keys})
    UNION ALL SELECT card_key FROM readers WHERE card_key = ANY(${keys})`.rows(runner);
  return codes.find((_, at) => known.some(({ key }) => key === keys[at]));
}

export const isCardAndBarcode = (code: string): Phrase =>
  msg`"${code}" is both a reader's card and a copy's barcode, so the desk will ask which is meant`;

/** A card and a barcode may be alike, as where admission and accession numbers overlap, but the desk should know. */
export async function warningsOfCode(
  manager: EntityManager,
  code: string,
): Promise<Phrase[] | undefined> {
  const found = await whatItIs(code).one(manager);
  return found.isBarcode && found.isCard ? [isCardAndBarcode(code)] : undefined;
}

export const CODE_PREFIXES = { copy: 'C', reader: 'R' };

/** A barcode or card, such as C0000001, that no copy or reader has. */
export async function newCode(
  tx: EntityManager,
  owner: keyof typeof CODE_PREFIXES,
): Promise<string> {
  const next = sql<{
    code: string;
  }>`SELECT new_lending_code(${CODE_PREFIXES[owner]}) AS code /* not null */`;
  return (await next.one(tx)).code;
}
