import { Whole } from '../../core/http/reply-fields.js';
import { IdsField } from '../../core/http/validation/ids-field.js';

export class StartFilling {
  @IdsField({
    description: 'Without it, every book that lacks a cover, a description or subjects',
  })
  bookIds?: string[] | null;
}

export class FillProgress {
  @Whole() waiting!: number;
  @Whole('They gained a cover or a detail') filled!: number;
  @Whole('No source had anything more') nothingFound!: number;
  @Whole('The sources have another title or author under the ISBN, so nothing was taken')
  otherBook!: number;
  @Whole('A source did not answer, three times') failed!: number;
}
