import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';

/** A GET, or a POST of an object or a stream. Fails unless the answer is a success. */
export async function call({ port }, path, token, body, method = body ? 'POST' : 'GET') {
  const sent = request(`http://127.0.0.1:${port}/api/v1/${path}`, {
    method,
    headers: {
      'content-type': 'application/json',
      ...(token && { authorization: `Bearer ${token}` }),
    },
  });
  if (body instanceof Readable) body.pipe(sent);
  else sent.end(JSON.stringify(body));
  const [response] = await once(sent, 'response');
  const answer = await json(response);
  if (response.statusCode >= 300) throw new Error(`${path}: ${JSON.stringify(answer)}`);
  return answer;
}

export async function enrol(server, username) {
  const person = { username, password: randomUUID() };
  const details = { email: `${username}@example.com`, name: 'A Reader', birthDate: '1990-05-15' };
  await call(server, 'auth/register', undefined, { ...person, ...details });
  return person;
}

export const logIn = async (server, person) =>
  (await call(server, 'auth/login', undefined, person)).token;

export async function importFile(server, token, { path, count }) {
  const report = await call(server, 'books/import', token, createReadStream(path));
  if (report.created !== count)
    throw new Error(`Not all ${count} books were created: ${JSON.stringify(report)}`);
}
