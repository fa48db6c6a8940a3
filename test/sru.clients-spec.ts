import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { atEnd } from './support/cleanup.js';
import { answer } from './support/front-desk.js';
import { isbnOf, librarian } from './support/people.js';
import { startService } from './support/service.js';
import { freePort } from './support/stand-ins.js';
import { until } from './support/wait.js';

const MAPPING = `set.bath = http://zing.z3950.org/cql/bath/2.0/
index.bath.isbn = 1=7
relation.eq = 2=3
position.any = 3=3
structure.* = 4=1
`;

// Whatever is asked, it gives as many of its sample records as the query's first number says.
it('finds a book in yaz-ztest, and takes none of its others for one that it lacks', async () => {
  const port = await freePort();
  const cwd = mkdtempSync(join(tmpdir(), 'yaz-'));
  atEnd(() => rmSync(cwd, { recursive: true }));
  // Without a mapping of CQL, it takes any query and draws the number of records at random.
  writeFileSync(
    join(cwd, 'server.xml'),
    '<yazgfs><server><cql2rpn>cql.properties</cql2rpn></server></yazgfs>',
  );
  writeFileSync(join(cwd, 'cql.properties'), MAPPING);
  const server = spawn('yaz-ztest', ['-T', '-f', 'server.xml', `tcp:127.0.0.1:${port}`], {
    cwd,
    stdio: 'ignore',
  });
  atEnd(() => server.kill());
  await until(() =>
    fetch(`http://127.0.0.1:${port}/`).then(
      () => true,
      () => false,
    ),
  );
  const source = { url: `http://127.0.0.1:${port}/Default`, query: 'bath.isbn="10 {isbn}"' };
  const api = await startService({ ISBN_SOURCES: JSON.stringify([source]) });
  const desk = await librarian(api);
  expect(await answer(desk.get('books/isbn/9780839108825'), 201)).toMatchObject({
    title: 'Reconstruction tomography in diagnostic radiology and nuclear medicine',
    publishDate: '1977',
  });
  expect(await desk.get(`books/isbn/${isbnOf(1)}`)).toFailWith(404, '0200');

  const wrong = await api.twin({
    ISBN_SOURCES: JSON.stringify([{ ...source, query: 'bath.unknown={isbn}' }]),
  });
  expect(await wrong.bearer(desk.token).get(`books/isbn/${isbnOf(2)}`)).toFailWith(502, '0700');
});
