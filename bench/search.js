// How often search puts the wanted book first, beside MiniSearch; see docs/performance.md.
import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import MiniSearch from 'minisearch';
import { call, logIn } from './support/calls.js';
import { median, seconds } from './support/figures.js';
import { firstAuthorOf, makeQueries, nameOf, seriesOf } from './support/queries.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '120' },
    misses: { type: 'boolean' },
  },
});
if (positionals.length !== 1) {
  console.error('Usage: npm run bench:search -- FILE [--seed N] [--count N] [--misses]');
  process.exit(1);
}
const file = resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const { ADMIN, createDatabase, run, start } = await import('./support/rig.js');

const hasAuthorOf = (found, book) =>
  nameOf({ title: found.author ?? '' }).includes(nameOf({ title: firstAuthorOf(book) }));

/** A query cannot tell apart two books of one name, unless it gives the author, nor two of one place in a series. */
function isWanted(found, { kind, q, book }) {
  if (!found || found.id === book.id) return Boolean(found);
  if (kind.startsWith('An author')) return hasAuthorOf(found, book);
  if (kind.startsWith('A series'))
    return nameOf(found) === q || isDeepStrictEqual(seriesOf(found), seriesOf(book));
  return (
    nameOf(found) === nameOf(book) &&
    (!kind.startsWith('With') || found.author?.split(',')[0] === book.author.split(',')[0])
  );
}

const printRow = (label, ...cells) =>
  console.log(label.padEnd(28), ...cells.map((cell) => String(cell).padStart(12)));

await run(async () => {
  const database = await createDatabase('library');
  const service = await start('service', database);
  const token = await logIn(service, ADMIN);
  await call(service, 'books/import', token, createReadStream(file));
  const { rows: books } = await database.query(
    'SELECT id, title, subtitle, author FROM books ORDER BY id',
  );
  const reference = new MiniSearch({
    fields: ['title', 'subtitle', 'author'],
    storeFields: ['title', 'author'],
    searchOptions: { fuzzy: 0.2 },
  });
  reference.addAll(books);

  const results = [];
  for (const query of makeQueries(books, Number(values.count), Number(values.seed))) {
    let ours;
    const taken = await seconds(
      async () =>
        ([ours] = (await call(service, `books?q=${encodeURIComponent(query.q)}`, token)).page),
    );
    const result = {
      ...query,
      taken,
      ours: isWanted(ours, query),
      theirs: isWanted(reference.search(query.q)[0], query),
    };
    if (values.misses && !result.ours)
      console.log(
        `${query.q} | wanted: ${query.book.title}, ${query.book.author} | got: ${ours?.title}, ${ours?.author}`,
      );
    results.push(result);
  }

  console.log(`${books.length} books, seed ${values.seed}: how often the wanted book came first\n`);
  printRow('Kind', 'Queries', 'Ours', 'MiniSearch', 'Our ms');
  for (const kind of [...new Set(results.map((result) => result.kind)), 'All']) {
    const some = results.filter((result) => kind === 'All' || result.kind === kind);
    const hits = (who) => some.filter((result) => result[who]).length;
    printRow(
      kind,
      some.length,
      hits('ours'),
      hits('theirs'),
      (median(some.map(({ taken }) => taken)) * 1000).toFixed(1),
    );
  }
});
