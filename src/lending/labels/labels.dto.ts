import { IntersectionType, OmitType } from '@nestjs/swagger';
import { ChoiceField, IntegerField } from '../../core/http/validation/fields.js';
import { CopyQuery } from '../records/copies.dto.js';
import { ReaderQuery } from '../records/readers.dto.js';
import { SHEETS } from './sheets.js';

/** Whole sheets of either size. */
export const LABELS_PER_PART = 1050;

export class Printing {
  @ChoiceField(Object.keys(SHEETS), {
    optional: true,
    default: 'a4',
    description: 'a4: 21 labels of 63.5 × 38.1 mm. letter: 30 labels of 2⅝ × 1 in',
  })
  sheet!: keyof typeof SHEETS;

  @IntegerField({
    min: 1,
    max: 30,
    optional: true,
    default: 1,
    description: 'The first free label of a used sheet, counted along the rows',
  })
  start!: number;

  @IntegerField({
    min: 1,
    max: 100_000,
    optional: true,
    description: `Where there are over ${LABELS_PER_PART} labels: which ${LABELS_PER_PART}, from 1`,
  })
  part?: number | null;
}

export class LabelQuery extends IntersectionType(OmitType(CopyQuery, ['page', 'size']), Printing) {}
export class CardQuery extends IntersectionType(
  OmitType(ReaderQuery, ['page', 'size']),
  Printing,
) {}
