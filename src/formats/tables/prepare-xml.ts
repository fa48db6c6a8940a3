const CHARACTER_REFERENCE = /&#(x[\da-f]{1,6}|\d{1,7});/gi;
const WRITTEN_DATE = /\st="d"([^<>]{0,200}>\s?<(?:\w+:)?v>\d{4}-\d\d-\d\d)[^<]*/g;
const LINK = /<(?:\w+:)?hyperlink\s[^<>]*>/g;

function inUtf8(reference: string, digits: string): string {
  const code = Number(`0${digits}`);
  return code < 0x80 ? reference : Buffer.from(String.fromCodePoint(code)).toString('latin1');
}

/**
 * A part of a workbook, one character for each byte, without what SheetJS misreads: it garbles
 * some character references, turns a written date into a bare number, makes a cell for every
 * place under a link, and takes a sheet that is cut short for an empty one.
 */
export function prepareXml(xml: string): string {
  if (/<(\w+:)?sheetData>/.test(xml) && !/<\/(\w+:)?sheetData>/.test(xml))
    throw new Error('A sheet is cut short');
  return xml
    .replace(CHARACTER_REFERENCE, inUtf8)
    .replace(WRITTEN_DATE, ' t="str"$1')
    .replace(LINK, '');
}
