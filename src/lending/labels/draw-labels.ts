import { buffer } from 'node:stream/consumers';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import PDFDocument from 'pdfkit';
import type { Language } from '../../core/languages/languages.js';
import { isSameLabel } from '../policy/policy-rules.js';
import { Fonts } from './fonts.js';
import type { LabelProblem } from './labels.dto.js';
import { type Label, LAYOUTS } from './layouts.js';
import { Pen } from './pen.js';
import { boxOf, labelsOn, POINTS_PER_MM, type Sheet } from './sheets.js';

export interface Press {
  sheet: Sheet;
  language: Language;
  font?: Buffer;
}

function startDocument({ sheet, language, font }: Press): Pen {
  const size = [sheet.paperWidth * POINTS_PER_MM, sheet.paperHeight * POINTS_PER_MM];
  return new Pen(
    new PDFDocument({ size, margin: 0, autoFirstPage: false }),
    new Fonts(font, language.tag),
  );
}

function finish({ pdf }: Pen): Promise<Buffer> {
  pdf.end();
  return buffer(pdf);
}

/** `skipped` labels at the start of the first sheet are left blank, as they were used before. */
export async function drawLabels(
  labels: Label[],
  layout: keyof typeof LAYOUTS,
  skipped: number,
  press: Press,
): Promise<{ pdf: Buffer; pages: number; problems: LabelProblem[] }> {
  const { sheet, language } = press;
  const pen = startDocument(press);
  const problems: LabelProblem[] = [];
  let [pages, nth] = [0, skipped];
  for (const [at, label] of labels.entries()) {
    const { owner, code, heading, aside } = label;
    const isNewClass = layout === 'list' && !isSameLabel(aside, labels[at - 1]?.aside ?? null);
    if (at > 0 && (isNewClass || nth === labelsOn(sheet))) nth = 0;
    if (at === 0 || nth === 0) {
      pen.pdf.addPage();
      pages++;
      const margin = {
        x: 20,
        y: 0,
        width: pen.pdf.page.width - 40,
        height: sheet.marginTop * POINTS_PER_MM,
      };
      if (layout === 'list' && margin.height > 20)
        pen.write(
          [owner, aside].filter(Boolean).join(' · '),
          { ...margin, y: margin.height - 30, height: 24 },
          { size: 16, smallest: 8 },
        );
    }
    if (!LAYOUTS[layout](pen, label, boxOf(sheet, nth++), language))
      problems.push({ code, heading, reason: 'noBars' });
    if (pen.missing.size > 0)
      problems.push({
        code,
        heading,
        reason: 'missingLetters',
        letters: [...pen.missing].join(''),
      });
    if (pen.hasRightToLeft) problems.push({ code, heading, reason: 'rightToLeft' });
    pen.missing.clear();
    pen.hasRightToLeft = false;
    await yieldToEventLoop();
  }
  return { pdf: await finish(pen), pages, problems };
}

/** Each label's outline and number, to hold against a real sheet. */
export function drawTestPage(press: Press): Promise<Buffer> {
  const pen = startDocument(press);
  pen.pdf.addPage();
  for (let nth = 0; nth < labelsOn(press.sheet); nth++) {
    const box = boxOf(press.sheet, nth);
    pen.pdf.rect(box.x, box.y, box.width, box.height).lineWidth(0.5).stroke();
    pen.write(String(nth + 1), box, { size: 12 });
  }
  return finish(pen);
}
