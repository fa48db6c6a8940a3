import { randomUUID } from 'node:crypto';
import { ADMIN } from './service.js';

export const claimsOf = (token, part = 1) =>
  JSON.parse(Buffer.from(token.split('.')[part], 'base64url').toString());
export const headerOf = (token) => claimsOf(token, 0);

export function registration(fields = {}) {
  const username = `reader.${randomUUID().slice(0, 8)}`;
  return {
    username,
    email: `${username}@example.com`,
    password: randomUUID(),
    name: 'A Reader',
    birthDate: '1990-05-15',
    ...fields,
  };
}

export const attempt = (service, { username, password }, more = {}) =>
  service.post('auth/login', { username, password, ...more });

/** A client that bears the new login's token, with the person's details. */
export async function logIn(service, person, more = {}) {
  const reply = await attempt(service, person, more);
  expect(reply).toAnswer(201);
  const { token, refreshToken } = reply.body;
  return {
    ...person,
    ...service.bearer(token),
    token,
    refreshToken,
    id: claimsOf(token).uid,
    sid: claimsOf(token).sid,
  };
}

export const admin = (service) => logIn(service, ADMIN);

export async function register(service, fields = {}) {
  const person = registration(fields);
  expect(await service.post('auth/register', person)).toAnswer(201);
  return person;
}

export async function reader(service, fields = {}) {
  return logIn(service, await register(service, fields));
}

export async function withRoles(service, roles, fields = {}) {
  const person = await reader(service, fields);
  expect(await (await admin(service)).patch(`admin/users/${person.id}`, { roles })).toAnswer(200);
  return person;
}

export const librarian = (service) => withRoles(service, ['ROLE_USER', 'ROLE_LIBRARIAN']);

export async function createBook(person, fields = {}) {
  const reply = await person.post('books/create', { title: `Book ${randomUUID()}`, ...fields });
  expect(reply).toAnswer(201);
  return reply.body;
}

export const logged = (person) => person.get('users/logged');
export const refresh = (service, refreshToken) => service.post('auth/refresh', { refreshToken });
export const titlesOf = ({ body }) => body.page.map(({ title }) => title);

export async function auditOf(service, targetId) {
  const rows = await service.sql(
    'SELECT action FROM audit_events WHERE target_id = $1 ORDER BY id',
    [targetId],
  );
  return rows.map(({ action }) => action);
}

/** A valid ISBN-13 for each number. */
export function isbnOf(number) {
  const stem = `9781${10_000_000 + number}`;
  const sum = [...stem].reduce((total, digit, at) => total + Number(digit) * (at % 2 ? 3 : 1), 0);
  return `${stem}${(10 - (sum % 10)) % 10}`;
}
