// Each kind of record declares its fields once, for its import, its export and the choices of the import page.
import type { Phrase } from '../core/languages/phrase.js';
import type { Headed } from '../formats/tables/vocabulary.js';

interface Exported {
  /** Its column in the export, from 1, or null for none. A released place stays, since programs count on it. */
  exportAt: number | null;
}

interface Imported extends Exported, Omit<Headed, 'headings'> {
  /** For the import page. Only an imported field has one. */
  label: Phrase;
}

export type ImportedField = Imported & Headed;

type FileField<More> = (Imported & More) | (Exported & { label?: never }) | null;

/** Every field of the reply must be declared, if only as null, which is in no file. Others may be added. */
export type FileFields<Reply, More = object> = Record<keyof Reply, FileField<More>> &
  Record<string, FileField<More>>;

type Those<Fields, Shape> = {
  [Name in keyof Fields as Fields[Name] extends Shape ? Name : never]: Fields[Name];
};

/** Those that a file can feed, each with its headings. */
export function importedOf<Fields extends FileFields<unknown>>(
  fields: Fields,
  headings: Record<keyof Those<Fields, Imported>, string>,
) {
  const all: Record<string, object | null> = fields;
  const entries = Object.entries(headings).map(([name, headings]) => [
    name,
    { ...all[name], headings },
  ]);
  return Object.fromEntries(entries) as {
    [Name in keyof typeof headings]: Fields[Name] & { headings: string };
  };
}

/** In the order of the export. */
export const exportedOf = <Fields extends FileFields<unknown>>(fields: Fields) =>
  Object.entries(fields)
    .flatMap(([name, field]) => (field?.exportAt ? { name, at: field.exportAt } : []))
    .sort((a, b) => a.at - b.at)
    .map(({ name }) => name as keyof Those<Fields, { exportAt: number }> & string);
