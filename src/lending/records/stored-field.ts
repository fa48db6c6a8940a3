export type CellKind =
  'label' | 'note' | 'price' | 'state' | 'email' | 'language' | 'flag' | 'reason';

/** Of a field whose cell is read as its `kind` is, and goes into one column. The importer itself sees to the others. */
export interface StoredField {
  stored?: [column: string, kind: CellKind];
}
