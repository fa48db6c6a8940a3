import type { Settings } from '../../core/config/settings.js';
import { PAGES_PATH } from '../../core/http/pages.js';
import type { Language } from '../../core/languages/language.js';
import type { Purpose } from './mailed-token.entity.js';

interface TokenMail {
  subject: string;
  reason: string;
  /** The page and the route that take the token. */
  page: string;
  route: string;
  minutes: number;
}

export const TOKEN_MAILS: Record<Purpose, TokenMail> = {
  'reset-password': {
    subject: 'Reset your password',
    reason: 'Someone asked to reset the password of your library account.',
    page: 'reset-password',
    route: 'password/reset',
    minutes: 30,
  },
  'verify-email': {
    subject: 'Verify your e-mail address',
    reason: 'A library account was opened with this address.',
    page: 'verify-email',
    route: 'email/verify',
    minutes: 24 * 60,
  },
  'change-email': {
    subject: 'Verify your new e-mail address',
    reason: 'Someone asked to move a library account to this address.',
    page: 'verify-email',
    route: 'email/verify',
    minutes: 24 * 60,
  },
};

export const NOTICES = {
  'password-changed': 'Your password was changed',
  'email-change-requested': 'A change of your e-mail address was requested',
  'email-changed': 'Your e-mail address was changed',
  'totp-enabled': 'Your second factor was turned on',
  'totp-disabled': 'Your second factor was turned off',
};

export type Notice = keyof typeof NOTICES;

// A link comes from the settings alone: whoever sends a request chooses its Host.
function nextStep(
  { page, route }: TokenMail,
  token: string,
  { mail, http }: Settings,
  language: Language,
): string {
  const pages = mail.appUrl
    ? `${mail.appUrl}/`
    : http.pages && http.publicUrl && http.publicUrl + PAGES_PATH;
  if (pages) return language.say('To go on, open {0}', `${pages}${page}?token=${token}`);
  if (!http.pages)
    return language.say('To go on, send this token to POST /api/v1/auth/{0}.', route);
  return language.say(
    "To go on, open {0} on the library's site, and paste this token. A program can send it to POST /api/v1/auth/{1}.",
    PAGES_PATH + page,
    route,
  );
}

// The username is the only text of a user's in any mail, and it holds no space or markup.
export function tokenText(
  mail: TokenMail,
  username: string,
  token: string,
  settings: Settings,
  language: Language,
): string {
  const [amount, unit] = mail.minutes > 60 ? [mail.minutes / 60, 'hour'] : [mail.minutes, 'minute'];
  const life = amount.toLocaleString(language.tag, { style: 'unit', unit, unitDisplay: 'long' });
  const parts = [
    language.say('Hello {0},', username),
    language.say(mail.reason),
    nextStep(mail, token, settings, language),
    // The same in every language, for programs that read it.
    `Token: ${token}`,
    language.say('It works once, for {0}. If this was not you, ignore this mail.', life),
  ];
  return `${parts.join('\n\n')}\n`;
}

export function noticeText(notice: Notice, username: string, language: Language): string {
  // The old address can no longer reset the password.
  const advice =
    notice === 'email-changed'
      ? 'If this was not you, tell the library at once.'
      : 'If this was not you, reset your password and tell the library at once.';
  const parts = [
    language.say('Hello {0},', username),
    language.say('{0}.', language.say(NOTICES[notice])),
    language.say(advice),
  ];
  return `${parts.join('\n\n')}\n`;
}
