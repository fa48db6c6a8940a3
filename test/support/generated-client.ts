// Compiled and run beside the types that openapi-typescript makes of the OpenAPI document.
import createClient from 'openapi-fetch';
import type { paths } from './schema.js';

const api = createClient<paths>({ baseUrl: process.argv[2] });
const person = { username: 'john.doe', password: 'quiet-reading-room-42' };

await api.POST('/api/v1/auth/register', {
  body: { ...person, email: 'john@example.com', name: 'John Doe', birthDate: '1990-05-15' },
});
const login = await api.POST('/api/v1/auth/login', { body: person });
const headers = { authorization: `Bearer ${login.data!.token}` };

const me = await api.GET('/api/v1/users/logged', { headers });
const book = await api.POST('/api/v1/books/create', { headers, body: { title: 'Emma', pages: 9 } });
const found = await api.GET('/api/v1/books/findAll', { headers, params: { query: { q: 'emm' } } });
const collected = await api.POST('/api/v1/users/{userId}/books/{bookId}', {
  headers,
  params: { path: { userId: me.data!.id, bookId: book.data!.id } },
});
// @ts-expect-error The types know that a book needs a title.
const refused = await api.POST('/api/v1/books/create', { headers, body: { pages: 9 } });

console.log(
  JSON.stringify({
    titles: found.data!.page.map(({ title }) => title),
    collected: collected.data!.bookIds.length,
    refused: refused.error!.errors[0].field,
  }),
);
