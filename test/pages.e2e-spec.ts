import { register } from './support/people.js';
import { startService } from './support/service.js';
import { mailServer } from './support/stand-ins.js';

let smtp;
beforeAll(async () => {
  smtp = await mailServer();
});

async function mailFrom(service) {
  const { email } = await register(service.with({ host: 'evil.example' }));
  return (await smtp.take(email, /Verify/)).text;
}

it('serves the pages under a policy that allows no inline script, and no other file', async () => {
  const api = await startService({ SMTP_URL: smtp.url });
  expect(api.run.stdout).toContain(`${api.origin}/app/`);
  const { text, headers } = await api.get('/app/office/readers');
  expect(headers['content-security-policy']).toMatch(/^default-src 'self';(?!.*('unsafe|https:))/);
  expect((await api.get(/src="(.*?)"/.exec(text)[1])).headers['content-type']).toContain(
    'javascript',
  );
  for (const path of ['/app/gone.js', '/app/..%2Fmain.js'])
    expect(await api.get(path)).toFailWith(404, '0200');

  const mail = await mailFrom(api);
  expect(mail).toContain('/app/verify-email');
  expect(mail).not.toMatch(/https?:|evil/);
});

it('links mails to APP_URL before PUBLIC_URL', async () => {
  const api = await startService({
    SMTP_URL: smtp.url,
    PUBLIC_URL: 'https://library.test',
    APP_URL: 'https://own.test',
  });
  expect(await mailFrom(api)).toContain('https://own.test/verify-email?token=');
});

it('neither serves nor links to the pages with PAGES=false', async () => {
  const api = await startService({
    SMTP_URL: smtp.url,
    PUBLIC_URL: 'https://library.test',
    PAGES: 'false',
  });
  expect(await api.get('/app/')).toFailWith(404, '0200');
  expect(await mailFrom(api)).not.toContain('/app/');
});
