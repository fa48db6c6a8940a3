const TEN_DIGITS = /^\d{9}[\dx]$/i;

function hasCheckDigit(digits: string): boolean {
  const sum = Array.from(digits)
    .reverse()
    .reduce((total, digit, at) => total + Number(digit) * (at % 2 ? 3 : 1), 0);
  return sum % 10 === 0;
}

/** A UPC or an EAN, with any add-on. Fourteen digits are more often a library's own, as are codes that start with 2. */
export function isFromCover(scanned: string, lastSticker: string): boolean {
  const code = scanned.replace(/[ -]/g, '');
  // A mistyped ISBN-10, unless the library's own stickers have that form.
  if (TEN_DIGITS.test(code)) return !TEN_DIGITS.test(lastSticker.replace(/[ -]/g, ''));
  const [, upc, ean] = /^(?!2)(?:(\d{12})(?:\d{5})?|(\d{13})(?:\d{2}|\d{5})?)$/.exec(code) ?? [];
  return /^(97[89]\d{10}|[013-9]\d{16,17}$)/.test(code) || hasCheckDigit(upc ?? ean ?? '1');
}
