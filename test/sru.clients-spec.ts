import { spawn } from 'node:child_process';
import { atEnd } from './support/cleanup.js';
import { answer } from './support/front-desk.js';
import { isbnOf, librarian } from './support/people.js';
import { startService } from './support/service.js';
import { freePort } from './support/stand-ins.js';
import { until } from './support/wait.js';

// Whatever is asked, it gives as many of its sample records as the query's first number says.
it('finds a book in yaz-ztest, and takes none of its others for one that it lacks', async () => {
  const port = await freePort();
  const server = spawn('yaz-ztest', ['-T', `tcp:127.0.0.1:${port}`], { stdio: 'ignore' });
  atEnd(() => server.kill());
  await until(() =>
    fetch(`http://127.0.0.1:${port}/`).then(
      () => true,
      () => false,
    ),
  );
  const source = { url: `http://127.0.0.1:${port}/Default`, query: '10 or bath.isbn={isbn}' };
  const api = await startService({ ISBN_SOURCES: JSON.stringify([source]) });
  const desk = await librarian(api);
  expect(await answer(desk.get('books/isbn/9780839108825'), 201)).toMatchObject({
    title: 'Reconstruction tomography in diagnostic radiology and nuclear medicine',
    publishDate: '1977',
  });
  expect(await desk.get(`books/isbn/${isbnOf(1)}`)).toFailWith(404, '0200');

  const wrong = await api.twin({ ISBN_SOURCES: JSON.stringify([{ ...source, query: '({isbn}' }]) });
  expect(await wrong.bearer(desk.token).get(`books/isbn/${isbnOf(2)}`)).toFailWith(502, '0700');
});
