// In MarcEdit's text, a name in braces stands for a character, as in Caf{acute}e or Caf{eacute}.
import { decodeMarc8, UNREADABLE, withoutReferences } from './marc8.js';

const pairs = (list: string): [string, string][] =>
  list.split(/\s+/).map((pair) => [pair.slice(0, -1), pair.slice(-1)]);

const CHARACTERS = new Map(
  pairs(`dollar$ bsol\\ lcub{ rcub} amp& lt< gt> quot" num# percnt% plus+ equals= excl! quest? period. hyphen- pipe| lpar( rpar) lsqb[ rsqb]
    LstrokŁ OstrokØ DstrokĐ THORNÞ AEligÆ OEligŒ softsignʹ mlprimeʹ middot· flat♭ reg® plusmn± OhornƠ UhornƯ mlrhringʼ mllhringʻ
    lstrokł ostrokø dstrokđ thornþ aeligæ oeligœ hardsignʺ mlPrimeʺ inodotı pound£ ethð ohornơ uhornư deg° scriptlℓ phono℗ copy©
    sharp♯ iquest¿ iexcl¡ szligß eszettß euro€ mdash— ndash– hellip… laquo« raquo» ldquo“ rdquo” lsquo‘ rsquo’`),
);

const ACCENTS = new Map(
  pairs(`hooka\u0309 grave\u0300 acute\u0301 circ\u0302 tilde\u0303 macr\u0304 breve\u0306 dot\u0307 uml\u0308 diaer\u0308 caron\u030c
    ring\u030a llig\ufe20 rlig\ufe21 rcommaa\u0315 dblac\u030b candra\u0310 cedil\u0327 ogon\u0328 hookr\u0328 dotb\u0323 dbldotb\u0324 ringb\u0325
    dblunder\u0333 under\u0332 commab\u0326 hookl\u0326 rcedil\u031c breveb\u032e ldbltil\ufe22 rdbltil\ufe23 commaa\u0313`),
);

const MNEMONIC = /\{([\w+]{1,12})\}/g;
// Marks an accent that still stands before its letter.
const EARLY = '\uffff';

function characterNamed(mnemonic: string, name: string): string {
  const byte = /^[A-F][\dA-F]$/.test(name) ? decodeMarc8(Buffer.from(name, 'hex')) : undefined;
  const accent = ACCENTS.get(name) ?? (byte && /\p{M}/u.test(byte) ? byte : undefined);
  if (accent) return EARLY + accent;
  if (name === 'esc') return UNREADABLE;
  const ownAccent = ACCENTS.get(name.slice(1));
  const [, point] = /^U\+([\dA-F]{4,5})$/i.exec(name) ?? [];
  if (point) return String.fromCodePoint(parseInt(point, 16));
  return CHARACTERS.get(name) ?? byte ?? (ownAccent ? name.charAt(0) + ownAccent : mnemonic);
}

/** A name that is not known stays as it is. */
export const withoutMnemonics = (text: string): string =>
  withoutReferences(text.replace(MNEMONIC, characterNamed))
    .replace(/((?:\uffff\p{M}){1,5})([^\uffff])/gu, '$2$1')
    .replaceAll(EARLY, '')
    .normalize('NFC');
