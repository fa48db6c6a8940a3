import { t } from '../ui/language';
import type { components } from './schema';

export type Schemas = components['schemas'];

/** `complaint` is what the message says after the name of its field. */
type Detail = Schemas['ErrorDetail'] & { complaint?: string };

/** The service names a field as programs know it. A form puts its own label there instead. */
function withoutFieldName(detail: Detail): Detail {
  const { field, message } = detail;
  // Nobody types an id, but in an address.
  if (field === 'id') return { ...detail, message: t('There is nothing at this address') };
  if (!field || !message.startsWith(field) || /^\w/.test(message.slice(field.length)))
    return detail;
  const complaint = message.slice(field.length).trim();
  return { ...detail, complaint, message: t('What was entered {0}', complaint) };
}

/** A request that did not succeed. The status is 0 if no answer came. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    readonly errors: Detail[],
  ) {
    super(errors.map(({ message }) => message).join('. '));
  }

  get code(): string | undefined {
    return this.errors[0]?.code;
  }

  /** A write may or may not have been stored. */
  get isUnanswered(): boolean {
    return this.status === 0 || this.status >= 500;
  }

  /** The same request may yet succeed: later, or after a new login. */
  get isTemporary(): boolean {
    return this.isUnanswered || [401, 429].includes(this.status);
  }

  static of(status: number, body: unknown): Failure {
    const { errors } = (body ?? {}) as Partial<Schemas['ErrorResponse']>;
    if (errors && status !== 500) return new Failure(status, errors.map(withoutFieldName));
    const message =
      status === 0 || status >= 502
        ? t('The server cannot be reached')
        : t('Something went wrong on the server. Try again');
    return new Failure(status, [{ code: '', message }]);
  }

  /** The page's own refusal. */
  static saying(message: string): Failure {
    return new Failure(400, [{ code: '', message }]);
  }

  /** The browser's own words would mean nothing to a librarian, so they go to the console. */
  static from(error: unknown): Failure {
    if (error instanceof Failure) return error;
    console.error(error);
    return new Failure(0, [
      {
        code: '',
        message: t(
          'That did not work. Check the connection, and reload the page if it happens again',
        ),
      },
    ]);
  }
}
