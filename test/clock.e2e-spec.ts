import { TOTP } from 'otpauth';
import { movableClock, startInProcess } from './support/in-process.js';
import { admin, logged, reader, registration } from './support/people.js';

const DAY = 86_400_000;
const clock = movableClock();
const today = () => new Date(clock.now()).toISOString().slice(0, 10);
const daysOn = (days) => new Date(clock.now() + days * DAY).toISOString().slice(0, 10);

let api;
beforeAll(async () => {
  // Far enough back that whatever went by the system's time would show.
  clock.advance(-3650 * DAY);
  api = await startInProcess({ ACCESS_TOKEN_TTL: '10h' }, { clock });
});

it('ends a login at once', async () => {
  const me = await reader(api);
  expect(await logged(me)).toAnswer(200);
  expect(await me.post('auth/logout')).toAnswer(204);
  expect(await logged(me)).toFailWith(401, '0304');
});

it('judges a birth date', async () => {
  expect(await api.post('auth/register', registration({ birthDate: daysOn(3) }))).toFailWith(
    400,
    '0100',
  );
});

it('checks a one-time code', async () => {
  const me = await reader(api);
  const { secret } = (await me.post('auth/totp/enroll', { password: me.password })).body;
  const otp = new TOTP({ secret }).generate({ timestamp: clock.now() });
  expect(await me.post('auth/totp/confirm', { otp })).toAnswer(200);
});

it('lets a reset token and a retired key expire', async () => {
  const [chief, me] = [await admin(api), await reader(api)];
  const { token } = (await chief.post(`admin/users/${me.id}/password-reset`)).body;
  expect(await chief.post('admin/keys/rotate')).toAnswer(201);
  expect((await chief.get('admin/keys')).body).toHaveLength(2);
  clock.advance(DAY);
  expect(
    await api.post('auth/password/reset', { token, newPassword: 'a new long password' }),
  ).toFailWith(400, '0100');
  expect((await (await admin(api)).get('admin/keys')).body).toHaveLength(1);
});

it('dates imports and the audit trail, and takes a far-off serial number for no year', async () => {
  const chief = await admin(api);
  const serial = Math.round(clock.now() / DAY) + 25_569 + 5 * 365;
  const { problems } = (
    await chief.post('books/import', `Title,Author,Year\nSoon,Somebody,${serial}`)
  ).body;
  expect(problems[0].message).toMatch(/cannot be read as the year/);
  for (const path of ['imports', 'admin/audit'])
    expect((await chief.get(path)).body.page[0].at.slice(0, 10)).toBe(today());
});
