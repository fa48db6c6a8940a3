import { ApiProperty, IntersectionType, OmitType } from '@nestjs/swagger';
import { MayBeAbsent, Whole } from '../../core/http/reply-fields.js';
import {
  BooleanField,
  ChoiceField,
  DecimalField,
  IntegerField,
} from '../../core/http/validation/fields.js';
import { IdsField } from '../../core/http/validation/ids-field.js';
import { CopyQuery } from '../records/copies.dto.js';
import { ReaderQuery } from '../records/readers.dto.js';
import { SHEETS } from './sheets.js';

export const MOST_IN_A_PART = 1050;

const Millimetres = (min: number, max: number, description: string): PropertyDecorator =>
  DecimalField({ min, max, optional: true, description: `In mm. ${description}` });

export class Paper {
  @ChoiceField(Object.keys(SHEETS), {
    optional: true,
    default: 'a4',
    description:
      'a4: 21 labels of 63.5 × 38.1 mm. letter: 30 of 2⅝ × 1 in. a4Small: 65 of 38.1 × 21.2 mm. letterSmall: 80 of 1¾ × ½ in',
  })
  sheet!: keyof typeof SHEETS;

  @Millimetres(
    10,
    300,
    'With labelHeight, it replaces the labels of the sheet. These two alone mean a roll',
  )
  labelWidth?: number | null;
  @Millimetres(10, 300, 'See labelWidth') labelHeight?: number | null;
  @IntegerField({ min: 1, max: 20, optional: true, description: 'Labels across' }) columns?:
    number | null;
  @IntegerField({ min: 1, max: 30, optional: true, description: 'Labels down' }) rows?:
    number | null;
  @Millimetres(10, 500, "By default the sheet's, or on a roll the label's") paperWidth?:
    number | null;
  @Millimetres(10, 500, 'Likewise') paperHeight?: number | null;
  @Millimetres(0, 200, 'The margin; by default the labels are centred') marginLeft?: number | null;
  @Millimetres(0, 200, 'Likewise') marginTop?: number | null;
  @Millimetres(0, 100, 'Between columns') gapX?: number | null;
  @Millimetres(0, 100, 'Between rows') gapY?: number | null;
  @Millimetres(-20, 20, 'Moves everything right, for a printer that is off') offsetX?:
    number | null;
  @Millimetres(-20, 20, 'Moves everything down') offsetY?: number | null;
}

export class Printing extends Paper {
  @IntegerField({
    min: 1,
    max: 600,
    optional: true,
    default: 1,
    description: 'The first free label of a used sheet, counted along the rows',
  })
  start!: number;

  @IntegerField({
    min: 1,
    max: 100_000,
    optional: true,
    description: `A PDF holds the whole sheets that ${MOST_IN_A_PART} labels fill. Where there are more: which PDF, from 1`,
  })
  part?: number | null;
}

export class LabelQuery extends IntersectionType(OmitType(CopyQuery, ['page', 'size']), Printing) {
  @ChoiceField(['label', 'spine'], {
    optional: true,
    description: 'label, the default, has the barcode; spine has the call number alone',
  })
  layout?: 'label' | 'spine' | null;
}

export class CardQuery extends IntersectionType(OmitType(ReaderQuery, ['page', 'size']), Printing) {
  @ChoiceField(['label', 'card', 'list'], {
    optional: true,
    description:
      'label, the default, is a sticker; card is cut out; list has a page for each class',
  })
  layout?: 'label' | 'card' | 'list' | null;
}

export const FAULTS = ['missingLetters', 'noBars', 'noCallNumber', 'rightToLeft'] as const;

export class LabelProblem {
  @ApiProperty({ description: 'The barcode or card' }) code!: string;
  @ApiProperty({ description: 'The title or name' }) heading!: string;
  @ApiProperty({ enum: FAULTS }) reason!: (typeof FAULTS)[number];
  @MayBeAbsent('Those that no font has') letters?: string;
}

export class PrintCheck {
  @Whole('In this part') labels!: number;
  @Whole('In this part') pages!: number;
  @Whole() parts!: number;
  @ApiProperty({ type: [LabelProblem], description: 'In this part' }) problems!: LabelProblem[];
}

export class ChangePrintQueue {
  @IdsField() copyIds?: string[] | null;
  @IdsField() readerIds?: string[] | null;
  @BooleanField({ example: true, description: 'True adds them, and false takes them out' })
  toPrint!: boolean;
}

export class PrintQueue {
  @Whole('How many wait for a label') copies!: number;
  @Whole('How many wait for a card') readers!: number;
}
