import type { Settings } from '../../core/config/settings.js';
import { PAGES_PATH } from '../../core/http/pages.js';
import type { Language } from '../../core/languages/languages.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { letterTo } from '../../core/mail/letter.js';
import type { Purpose } from './mailed-token.entity.js';

interface TokenMail {
  subject: Phrase;
  reason: Phrase;
  /** The page and the route that take the token. */
  page: string;
  route: string;
  minutes: number;
}

export const TOKEN_MAILS: Record<Purpose, TokenMail> = {
  'reset-password': {
    subject: msg`Reset your password`,
    reason: msg`Someone asked to reset the password of your library account.`,
    page: 'reset-password',
    route: 'password/reset',
    minutes: 30,
  },
  'verify-email': {
    subject: msg`Verify your e-mail address`,
    reason: msg`A library account was opened with this address.`,
    page: 'verify-email',
    route: 'email/verify',
    minutes: 24 * 60,
  },
  'change-email': {
    subject: msg`Verify your new e-mail address`,
    reason: msg`Someone asked to move a library account to this address.`,
    page: 'verify-email',
    route: 'email/verify',
    minutes: 24 * 60,
  },
};

export const NOTICES = {
  'password-changed': msg`Your password was changed`,
  'email-change-requested': msg`A change of your e-mail address was requested`,
  'email-changed': msg`Your e-mail address was changed`,
  'totp-enabled': msg`Your second factor was turned on`,
  'totp-disabled': msg`Your second factor was turned off`,
};

export type Notice = keyof typeof NOTICES;

// A link comes from the settings alone: whoever sends a request chooses its Host.
function nextStep({ page, route }: TokenMail, token: string, { mail, http }: Settings): Phrase {
  const pages = mail.appUrl
    ? `${mail.appUrl}/`
    : http.pages && http.publicUrl && http.publicUrl + PAGES_PATH;
  if (pages) return msg`To go on, open ${`${pages}${page}?token=${token}`}`;
  if (!http.pages) return msg`To go on, send this token to POST /api/v1/auth/${route}.`;
  return msg`To go on, open ${PAGES_PATH + page} on the library's site, and paste this token. A program can send it to POST /api/v1/auth/${route}.`;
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
  return letterTo(username, language, [
    mail.reason,
    nextStep(mail, token, settings),
    // The same in every language, for programs that read it.
    `Token: ${token}`,
    msg`It works once, for ${life}. If this was not you, ignore this mail.`,
  ]);
}

export function noticeText(notice: Notice, username: string, language: Language): string {
  // The old address can no longer reset the password.
  const advice =
    notice === 'email-changed'
      ? msg`If this was not you, tell the library at once.`
      : msg`If this was not you, reset your password and tell the library at once.`;
  return letterTo(username, language, [msg`${NOTICES[notice]}.`, advice]);
}
