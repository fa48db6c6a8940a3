import { fail, invalidField } from '../../core/errors/api-error.js';
import { msg } from '../../core/languages/phrase.js';

export const POINTS_PER_MM = 72 / 25.4;
const INCH = 25.4;

/** In millimetres, from the top left. */
export interface Sheet {
  paperWidth: number;
  paperHeight: number;
  columns: number;
  rows: number;
  marginLeft: number;
  marginTop: number;
  labelWidth: number;
  labelHeight: number;
  gapX: number;
  gapY: number;
}

export type Measures = { [Name in keyof Sheet]?: number | null };

/** In points, from the top left. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const A4 = { paperWidth: 210, paperHeight: 297 };
const LETTER = { paperWidth: 8.5 * INCH, paperHeight: 11 * INCH };

/** Without margins, the labels stand in the middle of the paper. */
function sheetOf(
  given: Measures & Pick<Sheet, 'paperWidth' | 'paperHeight' | 'labelWidth' | 'labelHeight'>,
): Sheet {
  const { paperWidth, paperHeight, labelWidth, labelHeight } = given;
  const [columns, rows, gapX, gapY] = [
    given.columns ?? 1,
    given.rows ?? 1,
    given.gapX ?? 0,
    given.gapY ?? 0,
  ];
  const marginLeft = given.marginLeft ?? (paperWidth - columns * (labelWidth + gapX) + gapX) / 2;
  const marginTop = given.marginTop ?? (paperHeight - rows * (labelHeight + gapY) + gapY) / 2;
  return {
    paperWidth,
    paperHeight,
    labelWidth,
    labelHeight,
    columns,
    rows,
    gapX,
    gapY,
    marginLeft,
    marginTop,
  };
}

export const SHEETS = {
  // Avery L7160, 5160, L7651 and 5167, and their like.
  a4: sheetOf({ ...A4, columns: 3, rows: 7, labelWidth: 63.5, labelHeight: 38.1, gapX: 2.5 }),
  letter: sheetOf({
    ...LETTER,
    columns: 3,
    rows: 10,
    labelWidth: 2.625 * INCH,
    labelHeight: INCH,
    gapX: 0.125 * INCH,
  }),
  a4Small: sheetOf({ ...A4, columns: 5, rows: 13, labelWidth: 38.1, labelHeight: 21.2, gapX: 2.5 }),
  letterSmall: sheetOf({
    ...LETTER,
    columns: 4,
    rows: 20,
    labelWidth: 1.75 * INCH,
    labelHeight: 0.5 * INCH,
    gapX: 0.3 * INCH,
  }),
};

/** Cards and a class's list go on plain paper, of which the sheet gives only the size. */
const ON_PLAIN_PAPER = {
  card: (height: number) => ({
    columns: 2,
    rows: height < 290 ? 4 : 5,
    labelWidth: 85.6,
    labelHeight: 54,
    gapX: 6,
    gapY: 2,
  }),
  list: (height: number) => ({
    columns: 3,
    rows: 12,
    labelWidth: 63,
    labelHeight: (height - 33) / 12,
    marginTop: 22,
  }),
};

/** A label's size with no paper, columns or rows is that of a roll, which takes one to a page. */
export function sheetFor(
  request: Measures & { sheet: keyof typeof SHEETS },
  layout?: string,
): Sheet {
  const { labelWidth, labelHeight, columns, rows } = request;
  const named = SHEETS[request.sheet];
  if (!labelWidth && !labelHeight) {
    const { paperWidth, paperHeight } = named;
    return layout === 'card' || layout === 'list'
      ? sheetOf({ paperWidth, paperHeight, ...ON_PLAIN_PAPER[layout](paperHeight) })
      : named;
  }
  if (!labelWidth || !labelHeight)
    throw invalidField(
      labelWidth ? 'labelHeight' : 'labelWidth',
      msg`is required and must not be blank`,
    );
  const isRoll = (columns ?? 1) * (rows ?? 1) === 1;
  const paperWidth = request.paperWidth ?? (isRoll ? labelWidth : named.paperWidth);
  const paperHeight = request.paperHeight ?? (isRoll ? labelHeight : named.paperHeight);
  const sheet = sheetOf({ ...request, paperWidth, paperHeight, labelWidth, labelHeight });
  const last = boxOf(sheet, labelsOn(sheet) - 1);
  // Makers round their measures.
  const slack = 0.5;
  const overhangs = [
    -sheet.marginLeft,
    -sheet.marginTop,
    (last.x + last.width) / POINTS_PER_MM - paperWidth,
    (last.y + last.height) / POINTS_PER_MM - paperHeight,
  ];
  if (Math.max(...overhangs) > slack)
    throw fail.invalid`By these measures, the labels do not fit on paper of ${Math.round(paperWidth)} × ${Math.round(paperHeight)} mm`;
  return sheet;
}

export const labelsOn = ({ columns, rows }: Sheet): number => columns * rows;

/** A sheet's nth label, counted from 0 along the rows. */
export const boxOf = (
  { columns, marginLeft, marginTop, labelWidth, labelHeight, gapX, gapY }: Sheet,
  nth: number,
): Box => ({
  x: (marginLeft + (nth % columns) * (labelWidth + gapX)) * POINTS_PER_MM,
  y: (marginTop + Math.floor(nth / columns) * (labelHeight + gapY)) * POINTS_PER_MM,
  width: labelWidth * POINTS_PER_MM,
  height: labelHeight * POINTS_PER_MM,
});

export const shifted = (
  sheet: Sheet,
  { offsetX, offsetY }: { offsetX?: number | null; offsetY?: number | null },
): Sheet => ({
  ...sheet,
  marginLeft: sheet.marginLeft + (offsetX ?? 0),
  marginTop: sheet.marginTop + (offsetY ?? 0),
});
