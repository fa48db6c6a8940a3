import { Secret, TOTP } from 'otpauth';
import { sha256 } from '../../core/text/secrets.js';

const STEP_MS = 30_000;

/** The columns of an account with no second factor. */
export const NO_TOTP = {
  totpSecret: null,
  totpEnabled: false,
  totpLastStep: 0,
  recoveryCodeDigests: [],
};

export const compact = (code: string): string => code.replace(/[\s-]/g, '').toUpperCase();

export const digestOf = (code: string): string => sha256(compact(code));

export function newTotp(issuer: string, label: string): TOTP {
  return new TOTP({ issuer, label, secret: new Secret({ size: 20 }) });
}

/** The time step of a right code. A window of steps either way allows for a phone's clock, and for typing. */
export function stepOf(
  secret: string,
  code: string,
  timestamp: number,
  window = 1,
): number | undefined {
  if (!/^\d{1,6}$/.test(code)) return undefined;
  // A code sent as a JSON number has lost its leading zeros.
  const delta = new TOTP({ secret }).validate({
    token: code.padStart(6, '0'),
    timestamp,
    window,
  });
  return delta === null ? undefined : Math.floor(timestamp / STEP_MS) + delta;
}

/** With 120 random bits each, a plain digest is enough to store them by. */
export function newRecoveryCodes(): { codes: string[]; digests: string[] } {
  const codes = Array.from({ length: 10 }, () =>
    new Secret({ size: 15 }).base32.replace(/(.{6})(?!$)/g, '$1-'),
  );
  return { codes, digests: codes.map(digestOf) };
}
