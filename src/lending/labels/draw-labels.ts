import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import bwip from 'bwip-js';
import PDFDocument from 'pdfkit';
import { cornerOf, labelsOn, type Sheet } from './sheets.js';

export interface Label {
  /** The library's name, above the heading. */
  owner?: string | null;
  heading: string;
  code: string;
  /** Stands beside the code: a call number, or a class. */
  aside: string | null;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const DEFAULT_FONT = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
const FONT_SIZE = 8;
const LINE = 11;
const PADDING = 7;
const QUIET_MODULES = 10;
// In points. Scanners miss bars under 0.19 mm, and both are whole dots at 600 dpi.
const NARROWEST_MODULE = 0.6;
const WIDEST_MODULE = 1.2;
const DOT = 0.12;

/** The widths of bars and spaces in turn, in modules. Code 128 holds ASCII alone. */
function barsOf(code: string): number[] {
  const [symbol] = /^[ -~]+$/.test(code) ? bwip.raw('code128', code, '') : [];
  return symbol && 'sbs' in symbol ? symbol.sbs : [];
}

/** False if the code cannot be drawn so that a scanner reads it. */
function drawBars(pdf: PDFKit.PDFDocument, code: string, { x, y, width, height }: Box): boolean {
  const bars = barsOf(code);
  const modules = bars.reduce((sum, bar) => sum + bar, 0);
  const module = Math.min(
    WIDEST_MODULE,
    Math.floor(width / (modules + 2 * QUIET_MODULES) / DOT) * DOT,
  );
  if (modules === 0 || module < NARROWEST_MODULE) return false;
  let left = x + (width - modules * module) / 2;
  for (const [at, bar] of bars.entries()) {
    if (at % 2 === 0) pdf.rect(left, y, bar * module, height);
    left += bar * module;
  }
  pdf.fill();
  return true;
}

function drawLabel(
  pdf: PDFKit.PDFDocument,
  { owner, heading, code, aside }: Label,
  box: Box,
): void {
  const width = box.width - 2 * PADDING;
  const write = (text: string, y: number): void => {
    const line = text
      .slice(0, 200)
      .toWellFormed()
      .replace(/[\s\p{Cc}]+/gu, ' ');
    pdf.text(line, box.x + PADDING, y, { width, height: LINE, align: 'center', ellipsis: true });
  };
  if (owner) write(owner, box.y + PADDING);
  const [top, bottom] = [box.y + PADDING + (owner ? LINE : 0), box.y + box.height - PADDING];
  const bars = {
    x: box.x,
    y: top + LINE + 1,
    width: box.width,
    height: bottom - top - 2 * LINE - 3,
  };
  write(heading, top);
  if (!drawBars(pdf, code, bars))
    write('No bars: too long, or not ASCII', bars.y + (bars.height - LINE) / 2);
  write(aside ? `${code}  ·  ${aside}` : code, bottom - LINE + 1);
}

/** `skipped` labels at the start of the first sheet are left blank, as they were used before. */
export async function drawLabels(
  labels: Label[],
  sheet: Sheet,
  skipped: number,
  font?: Buffer,
): Promise<Buffer> {
  const pdf = new PDFDocument({ size: sheet.paper, margin: 0 });
  pdf.font(font ?? DEFAULT_FONT).fontSize(FONT_SIZE);
  for (const [at, label] of labels.entries()) {
    const nth = (at + skipped) % labelsOn(sheet);
    if (nth === 0 && at > 0) pdf.addPage();
    drawLabel(pdf, label, { ...cornerOf(sheet, nth), width: sheet.width, height: sheet.height });
    await yieldToEventLoop();
  }
  pdf.end();
  return buffer(pdf);
}
