import { readFileSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { create, type Font } from 'fontkit';

const DEJAVU = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');

// Where systems keep a font with Chinese, Japanese or Korean, so that names print with no setting.
const SYSTEM_FONTS = [
  '/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc',
  '/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc',
  '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc',
  '/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf',
  '/System/Library/Fonts/Supplemental/Arial Unicode.ttf',
  ...['msjh.ttc', 'msyh.ttc', 'malgun.ttf'].map((name) => `C:/Windows/Fonts/${name}`),
];

export interface Face {
  file: Buffer;
  font: Font;
  /** Within a .ttc file. */
  member?: string;
}

/** A .ttc file has a face for each region, since they draw many characters differently. */
function faceIn(file: Buffer, language: string): Face | undefined {
  const opened = create(file);
  if (!('fonts' in opened)) return { file, font: opened };
  const font =
    opened.fonts.find(
      ({ postscriptName }) => language === 'zh-TW' && /tc\b/i.test(postscriptName ?? ''),
    ) ?? opened.fonts[0];
  return font && { file, font, member: font.postscriptName ?? undefined };
}

/** The fonts for one document, best first. A file is read only when those before it lack a character. */
export class Fonts {
  private readonly faces: Face[] = [];
  private readonly unread: (Buffer | string)[];

  constructor(
    own: Buffer | undefined,
    private readonly language: string,
  ) {
    this.unread = [own ?? [], DEJAVU, SYSTEM_FONTS.filter((path) => existsSync(path))].flat();
  }

  /** Nothing if no font has it. */
  faceFor(character: string): Face | undefined {
    for (;;) {
      const face = this.faces.find(({ font }) =>
        font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
      );
      const next = face ? undefined : this.unread.shift();
      if (!next) return face;
      const opened = faceIn(typeof next === 'string' ? readFileSync(next) : next, this.language);
      if (opened) this.faces.push(opened);
    }
  }
}
