// Each kind of record declares its fields once, for its import, its export and the choices of the import page.
import type { Phrase } from '../core/languages/phrase.js';
import type { Headed } from '../formats/tables/vocabulary.js';

interface Exported {
  /** Its column in the export, from 1, or null for none. A released place stays, since programs count on it. */
  exportAt: number | null;
}

export interface ImportedField extends Exported, Headed {
  /** For the import page. */
  label: Phrase;
}

type FileField<More> = (ImportedField & More) | Exported | null;

/** Every field of the reply must be declared, if only as null, which is in no file. Others may be added. */
export type FileFields<Reply, More = object> = Record<keyof Reply, FileField<More>> &
  Record<string, FileField<More>>;

type Those<Fields, Shape> = {
  [Name in keyof Fields as Fields[Name] extends Shape ? Name : never]: Fields[Name];
};

export const importedOf = <Fields extends FileFields<unknown>>(fields: Fields) =>
  Object.fromEntries(
    Object.entries(fields).filter(([, field]) => field && 'headings' in field),
  ) as Those<Fields, Headed>;

/** In the order of the export. */
export const exportedOf = <Fields extends FileFields<unknown>>(fields: Fields) =>
  Object.entries(fields)
    .flatMap(([name, field]) => (field?.exportAt ? { name, at: field.exportAt } : []))
    .sort((a, b) => a.at - b.at)
    .map(({ name }) => name as keyof Those<Fields, { exportAt: number }> & string);
