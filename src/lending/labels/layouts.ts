import type { Language } from '../../core/languages/languages.js';
import { msg } from '../../core/languages/phrase.js';
import type { Pen } from './pen.js';
import type { Box } from './sheets.js';

export interface Label {
  /** The library's name. */
  owner?: string | null;
  heading: string;
  code: string;
  /** A call number, or a class. */
  aside: string | null;
}

/** False if its bars could not be drawn. */
type Layout = (pen: Pen, label: Label, box: Box, language: Language) => boolean;

const CARD_COLOUR = '#1d5f63';

const inset = ({ x, y, width, height }: Box, by: number): Box => ({
  x: x + by,
  y: y + by,
  width: width - 2 * by,
  height: height - 2 * by,
});

/** The strip of a box between two shares of its height. */
const strip = (box: Box, from: number, to: number): Box => ({
  ...box,
  y: box.y + box.height * from,
  height: box.height * (to - from),
});

function barsOrExcuse(pen: Pen, code: string, box: Box, language: Language): boolean {
  const isDrawn = pen.drawBars(code, box);
  if (!isDrawn)
    pen.write(msg`No bars: too long, or not ASCII`.in(language), inset(box, 2), {
      size: 8,
      smallest: 4,
    });
  return isDrawn;
}

const sticker: Layout = (pen, { owner, heading, code, aside }, box, language) => {
  const [size, line, padding] = box.height < 65 ? [6, 7, 3] : [8, 11, 7];
  const text = inset(box, padding);
  const headings = owner && box.height >= 55 ? [owner, heading] : [heading];
  for (const [at, words] of headings.entries())
    pen.write(words, { ...text, y: text.y + at * line, height: line }, { size });
  const bars = {
    ...box,
    y: text.y + headings.length * line + 1,
    height: text.height - (headings.length + 1) * line - 2,
  };
  const isDrawn = barsOrExcuse(pen, code, bars, language);
  pen.write(
    aside ? `${code} · ${aside}` : code,
    { ...text, y: text.y + text.height - line, height: line },
    { size },
  );
  return isDrawn;
};

/** Each part of the call number has a line, for as many as the label holds. */
const spine: Layout = (pen, { aside }, box) => {
  const text = inset(box, 3);
  const parts = (aside ?? '').split(/\s+/);
  const most = Math.max(1, Math.floor(text.height / 9));
  const lines = [...parts.slice(0, most - 1), parts.slice(most - 1).join(' ')].filter(Boolean);
  const height = Math.min(18, text.height / lines.length);
  const top = text.y + (text.height - height * lines.length) / 2;
  for (const [at, words] of lines.entries())
    pen.write(
      words,
      { ...text, y: top + at * height, height },
      { size: height * 0.8, smallest: 5 },
    );
  return true;
};

const card: Layout = (pen, { owner, heading, code, aside }, box, language) => {
  const { x, y, width, height } = box;
  const outline = () => pen.pdf.roundedRect(x, y, width, height, 9);
  pen.pdf.save();
  outline()
    .clip()
    .rect(x, y, width, height * 0.22)
    .fill(CARD_COLOUR)
    .restore();
  outline().lineWidth(0.5).stroke('#7d8a8f');
  const text = { ...box, x: x + 10, width: width - 20 };
  const [kind, size] = [msg`Library card`.in(language), height / 12];
  pen.write(owner ?? kind, strip(text, 0, 0.22), { size, smallest: 6, colour: 'white' });
  pen.write(heading, strip(text, 0.26, 0.43), { size: size * 1.3, smallest: 7 });
  const about = [owner && kind, aside].filter(Boolean).join(' · ');
  if (about) pen.write(about, strip(text, 0.43, 0.53), { size: size * 0.7, colour: '#55646a' });
  pen.write(code, strip(text, 0.85, 0.96), { size: size * 0.75, smallest: 5 });
  return barsOrExcuse(pen, code, strip(inset(box, 2), 0.58, 0.85), language);
};

const listEntry: Layout = (pen, { heading, code }, box, language) => {
  pen.pdf.rect(box.x, box.y, box.width, box.height).lineWidth(0.25).stroke('#b8c0c3');
  const text = inset(box, 4);
  pen.write(heading, strip(text, 0, 0.3), { size: 10, smallest: 7 });
  pen.write(code, strip(text, 0.82, 1), { size: 6 });
  return barsOrExcuse(pen, code, strip(inset(box, 1), 0.36, 0.76), language);
};

export const LAYOUTS = { label: sticker, spine, card, list: listEntry };
