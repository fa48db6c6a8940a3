import { dictionary } from '@zxcvbn-ts/language-common';
import { Settings } from '../config/settings.js';
import { Passwords } from './passwords.js';

it('refuses at least 3,000 common passwords that are long enough to pass otherwise', async () => {
  const passwords = new Passwords(
    new Settings({ BCRYPT_COST: '4', REJECT_COMMON_PASSWORDS: 'true' }),
  );
  const common = dictionary['passwords-common'].filter(({ length }) => length >= 8).slice(0, 3000);
  const outcomes = await Promise.allSettled(common.map((password) => passwords.accept(password)));
  expect(outcomes.filter(({ reason }) => reason?.failure === 'invalid')).toHaveLength(3000);
  expect(await passwords.accept('quiet-reading-room-42')).toMatch(/^\$2b\$04\$/);
});
