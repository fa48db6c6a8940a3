// The made-up books with their copies, as CSV with a row for each copy, or as MARC.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { dataField, toMarc } from '../../dist/formats/marc/write-marc.js';
import { madeUpBooks, word } from './books.js';

const HEADER =
  'Title,Subtitle,Author,Genre,Publisher,Year,Pages,ISBN,Subjects,Language,Barcode,Call number,Location,Price\n';

const subjectsOf = (number) => [word((number % 3000) + 1), word((number % 70) + 5000)];

/** One book in four has two. */
const copiesOf = (number) =>
  (number % 4 ? ['A'] : ['A', 'B']).map((letter) => ({
    p: `${letter}${String(number).padStart(8, '0')}`,
    h: `${100 + (number % 900)}.${number % 97}`,
    c: `Room ${number % 12}`,
    9: `${5 + (number % 30)}.95`,
  }));

const toRows = (cells, number) =>
  copiesOf(number)
    .map(
      ({ p, h, c, 9: price }) =>
        `${[...cells, subjectsOf(number).join(';'), 'eng', p, h, c, price].join()}\n`,
    )
    .join('');

/** Punctuated, and with fields that an import passes over, as a library's records are. */
function toRecord([title, subtitle, author, genre, publisher, year, pages, isbn], number) {
  const fields = [
    dataField('020', '  ', { a: isbn && `${isbn} (pbk.)` }),
    dataField('040', '  ', { a: 'XXX', b: 'eng', c: 'XXX' }),
    dataField('082', '04', { a: '823.92', 2: '23' }),
    dataField('100', '1 ', { a: `${author.split(' ').reverse().join(', ')},`, e: 'author.' }),
    dataField('245', '10', {
      a: `${title} ${subtitle ? ':' : '/'}`,
      b: subtitle && `${subtitle} /`,
      c: `${author}.`,
    }),
    dataField('264', ' 1', { a: 'London :', b: `${publisher},`, c: `${year}.` }),
    dataField('300', '  ', { a: `${pages} pages ;`, c: '22 cm' }),
    dataField('336', '  ', { a: 'text', b: 'txt', 2: 'rdacontent' }),
    dataField('504', '  ', { a: 'Includes bibliographical references and index.' }),
    ...subjectsOf(number).map((subject) => dataField('650', ' 0', { a: `${subject}.` })),
    dataField('655', ' 4', { a: `${genre}.` }),
    ...copiesOf(number).map((copy) => dataField('852', '  ', copy)),
  ].flat();
  const controls = new Map([
    ['001', String(number)],
    ['008', `${`200101s${year}`.padEnd(35)}eng d`],
  ]);
  return { leader: '00000nam a2200000 i 4500', controls, fields };
}

function* chunks(count, format) {
  let [chunk, number] = [format === 'csv' ? HEADER : '', 0];
  for (const cells of madeUpBooks(count)) {
    number++;
    chunk +=
      format === 'csv'
        ? toRows(cells, number)
        : toMarc([toRecord(cells, number)], format, number === 1, number === count);
    if (number % 1000 && number < count) continue;
    yield chunk;
    chunk = '';
  }
}

export async function writeStock(folder, count, format) {
  const path = join(folder, `stock-${count}.${format}`);
  await writeFile(path, chunks(count, format));
  return { path, copies: count + Math.floor(count / 4) };
}
