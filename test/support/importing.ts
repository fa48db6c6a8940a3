import { answer, frontDesk } from './front-desk.js';

/** A library that is empty before each test, with the steps of an import. A file is its lines, or its bytes. */
export function importingLibrary() {
  const library = frontDesk();
  const empty = () =>
    library.api.sql(
      'DELETE FROM fees; DELETE FROM holds; DELETE FROM loans; DELETE FROM copies; DELETE FROM readers; DELETE FROM books',
    );
  beforeEach(empty);
  const send = (kind, file, search = '') =>
    library.desk.post(`${kind}/import${search}`, Array.isArray(file) ? file.join('\n') : file);
  const all = async (path) => (await library.read(`${path}?size=100`)).page;
  return Object.assign(library, {
    empty,
    send,
    all,
    load: (kind, file, search?) => answer(send(kind, file, search)),
    undo: ({ importId }) => answer(library.desk.delete(`imports/${importId}`)),
    fieldsOf: async (path, ...fields) =>
      (await all(path)).map((record) => fields.map((field) => record[field])),
  });
}

export const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
