import { Failure, type Schemas, withToken } from '../api/client';
import type { paths } from '../api/schema';
import { language, locale, t } from '../ui/language';

/** For each kind of import: its name here, and its route. */
export const KINDS = {
  copies: { name: t('Stock: books with their copies'), path: '/api/v1/copies/import' },
  books: { name: t('Books alone'), path: '/api/v1/books/import' },
  readers: { name: t('Readers'), path: '/api/v1/readers/import' },
  loans: { name: t('Open loans'), path: '/api/v1/loans/import' },
} satisfies Record<string, { name: string; path: keyof paths }>;

export type ImportField = Schemas['ImportField'];
export type Kind = keyof typeof KINDS;
export type Report = Schemas['ImportReport'] &
  Partial<Schemas['CopyImportReport'] & Schemas['ReaderImportReport']>;

/** With XMLHttpRequest, since fetch cannot tell how much of a file has gone. */
export async function upload(
  kind: Kind,
  file: File,
  options: Record<string, string>,
  onSent: (share: number) => void,
): Promise<Report> {
  const send = (authorization = '') =>
    new Promise<XMLHttpRequest>((resolve) => {
      const request = new XMLHttpRequest();
      request.open('POST', `${KINDS[kind].path}?${new URLSearchParams(options)}`);
      request.setRequestHeader('authorization', authorization);
      request.setRequestHeader('user-lang', language);
      request.setRequestHeader('plain-words', locale);
      request.responseType = 'json';
      request.upload.onprogress = ({ loaded, total }) => onSent(loaded / total);
      request.onloadend = () => resolve(request);
      request.send(file);
    });
  const failureOf = ({ status, response }: XMLHttpRequest): Failure => Failure.of(status, response);
  const reply = await withToken(send, (request) => Promise.resolve(failureOf(request).code));
  if (reply.status !== 200) throw failureOf(reply);
  return reply.response as Report;
}
