import bwip from 'bwip-js';
import { withoutInvisibles } from '../../books/isbn.js';
import type { Face, Fonts } from './fonts.js';
import type { Box } from './sheets.js';

const QUIET_MODULES = 10;
// In points. Scanners miss bars under 0.19 mm, and both are whole dots at 600 dpi.
const NARROWEST_MODULE = 0.6;
const WIDEST_MODULE = 1.2;
const LOWEST_BARS = 8;
const DOT = 0.12;
const RIGHT_TO_LEFT = /[\p{Script=Hebrew}\p{Script=Arabic}]/u;

/** The widths of bars and spaces in turn, in modules. Code 128 holds ASCII alone. */
function barsOf(code: string): number[] {
  const [symbol] = /^[ -~]+$/.test(code) ? bwip.raw('code128', code, '') : [];
  return symbol && 'sbs' in symbol ? symbol.sbs : [];
}

const oneLine = (text: string): string[] =>
  Array.from(
    withoutInvisibles(text.slice(0, 200).toWellFormed().normalize()).replace(/[\s\p{Cc}]+/gu, ' '),
  );

interface Style {
  size: number;
  /** A line that is too long shrinks to this size before it is cut. */
  smallest?: number;
  colour?: string;
}

/** Draws text in whichever fonts have its characters, and bars. */
export class Pen {
  /** Characters that were drawn as boxes. */
  readonly missing = new Set<string>();
  /** Whether Hebrew or Arabic was drawn, whose words come out in the wrong order. */
  hasRightToLeft = false;
  private readonly names = new Map<Face, string>();

  constructor(
    readonly pdf: PDFKit.PDFDocument,
    private readonly fonts: Fonts,
  ) {}

  /** One line, in the middle of the box. */
  write(
    text: string,
    box: Box,
    { size: largest, smallest = largest, colour = 'black' }: Style,
  ): void {
    let characters = oneLine(text);
    this.hasRightToLeft ||= RIGHT_TO_LEFT.test(text);
    const full = this.widthOf(characters);
    const size = Math.max(smallest, Math.min(largest, box.width / full));
    // Each round cuts in proportion, so a long title takes few.
    for (
      let width = full;
      width * size > box.width + 0.01 && characters.length > 1;
      width = this.widthOf(characters)
    )
      characters = [
        ...characters.slice(
          0,
          Math.min(
            characters.length - 2,
            Math.max(0, (characters.length * box.width) / (width * size)),
          ),
        ),
        '…',
      ];

    let x = box.x + (box.width - this.widthOf(characters) * size) / 2;
    for (const [font, run] of this.runsOf(characters)) {
      this.pdf
        .font(font, size)
        .fillColor(colour)
        .text(run, x, box.y + box.height / 2 + size * 0.35, {
          lineBreak: false,
          baseline: 'alphabetic',
        });
      x += this.pdf.widthOfString(run);
    }
    for (const character of characters)
      if (!this.fonts.faceFor(character)) this.missing.add(character);
  }

  /** False if the code cannot be drawn so that a scanner reads it. */
  drawBars(code: string, { x, y, width, height }: Box): boolean {
    const bars = barsOf(code);
    const modules = bars.reduce((sum, bar) => sum + bar, 0);
    const module = Math.min(
      WIDEST_MODULE,
      Math.floor(width / (modules + 2 * QUIET_MODULES) / DOT) * DOT,
    );
    if (modules === 0 || module < NARROWEST_MODULE || height < LOWEST_BARS) return false;
    let left = x + (width - modules * module) / 2;
    for (const [at, bar] of bars.entries()) {
      if (at % 2 === 0) this.pdf.rect(left, y, bar * module, height);
      left += bar * module;
    }
    this.pdf.fill('black');
    return true;
  }

  /** At a size of one point. */
  private widthOf(characters: string[]): number {
    return this.runsOf(characters).reduce(
      (sum, [font, run]) => sum + this.pdf.font(font, 1).widthOfString(run),
      0,
    );
  }

  private runsOf(characters: string[]): [font: string, text: string][] {
    const runs: [string, string][] = [];
    for (const character of characters) {
      const [font, last] = [
        this.nameOf(this.fonts.faceFor(character) ?? this.fonts.faceFor('?')),
        runs.at(-1),
      ];
      if (last?.[0] === font) last[1] += character;
      else runs.push([font, character]);
    }
    return runs;
  }

  private nameOf(face?: Face): string {
    if (!face) throw new Error('No font has a question mark');
    let name = this.names.get(face);
    if (!name) {
      this.names.set(face, (name = `face${this.names.size}`));
      this.pdf.registerFont(name, face.file, face.member);
    }
    return name;
  }
}
