import { isPlaceholder, tidyCell } from '../../formats/tables/tidy-cell.js';
import { wordsOf } from '../../formats/tables/vocabulary.js';
import type { Look } from '../columns.dto.js';
import { lookOf, type Shape, shapeOfCell } from './looks.js';

export const MAX_VALUES = 300;
const MAX_VALUE_LENGTH = 80;
const SAMPLES = 3;
const PASSWORD =
  /pass ?(w?or[dt]|wd|code|phrase)|\b(pwd?|mdp)\b|kennwort|mot de passe|contrasena|\bsenha|wachtwoord|h[ae]slo|jelszo|salasana|sifre|kata sandi|adgangskode|losenord|парол|密[码碼]|パスワード|비밀번호|mat khau/;
// Some schools use one of these as the card's number.
const MAY_BE_SECRET = /\b(pins?|pin ?(code|kod\w*)|secret|token|hash)\b|^(pass|clave)$|暗証/;

/** One column of a file, with its first values. */
export class FileColumn {
  readonly values: string[] = [];
  /** The heading's words, folded, between spaces. */
  readonly words: string;
  private readonly shapes: Shape[] = [];
  private readonly distinct = new Set<string>();
  private knownLook?: Look;

  constructor(
    /** What the option `columns` calls it. */
    readonly name: string,
    /** Empty if it has none. */
    readonly heading: string,
    /** Absent for a subfield of MARC that is not read. */
    readonly index?: number,
  ) {
    this.words = wordsOf(heading.slice(0, 100)).join(' ');
  }

  get isFull(): boolean {
    return this.values.length >= MAX_VALUES;
  }

  get uniqueness(): number {
    return this.distinct.size / Math.max(1, this.values.length);
  }

  get look(): Look {
    this.knownLook ??=
      this.values.length > 0 && this.isSecret
        ? 'secrets'
        : lookOf(this.values, this.shapes, this.uniqueness);
    return this.knownLook;
  }

  /** Its values are never read. */
  get isPassword(): boolean {
    const hashes = this.shapes.filter((shape) => shape === 'secrets');
    return PASSWORD.test(this.words) || hashes.length > this.shapes.length / 2;
  }

  /** Its values are not shown, and are read only if the caller names it. */
  get isSecret(): boolean {
    return this.isPassword || MAY_BE_SECRET.test(this.words);
  }

  get samples(): string[] {
    return this.isSecret ? [] : [...this.distinct].slice(0, SAMPLES);
  }

  add(cell: string): void {
    if (this.isFull) return;
    // Copied, since a part of a string keeps the whole in memory.
    const text = tidyCell(Buffer.from(cell.slice(0, MAX_VALUE_LENGTH)).toString());
    if (!text || isPlaceholder(text)) return;
    this.values.push(text);
    this.distinct.add(text);
    this.knownLook = undefined;
    this.shapes.push(shapeOfCell(text));
  }
}
