import { foldText } from '../../core/text/fold.js';
import { codeKeyOf } from '../lending-fields.js';
import type { ReaderEntity } from './reader.entity.js';

// Folding can lengthen text many times over, and the key must fit an index entry.
export const groupKeyOf = (group: string): string => foldText(group).slice(0, 500).toWellFormed();

/** The columns by which a reader is found. Every write stores them with the fields they come from. */
export const readerKeysOf = ({
  card,
  name,
  group,
}: Pick<ReaderEntity, 'card' | 'name'> & { group?: string | null }) => ({
  cardKey: codeKeyOf(card),
  nameKey: foldText(name),
  groupKey: group ? groupKeyOf(group) : null,
});
