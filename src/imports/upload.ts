import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, type Readable } from 'node:stream';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { ApiError, fail, invalidField, msg } from '../core/errors/api-error.js';
import { codeOf } from '../core/errors/operator-error.js';
import { fileTooLarge, type TableLimits } from '../formats/tables/limits.js';

const MULTIPART_OVERHEAD = 64 * 1024;
const FIELD_LIMITS = { fields: 1000, fieldSize: 1024 };

export type FormField = [name: string, value: string];

export interface Upload {
  file: FileHandle;
  /** A multipart form's other fields, from before and after the file. Long values are cut. */
  fields: FormField[];
}

const brokenUpload = (): ApiError =>
  fail.unreadable`The upload is cut off, or its multipart form is malformed`;

/** Ends only when the whole form has arrived, so that a cut-off one is never taken for a short file. */
function pipeFileField(request: IncomingMessage, file: PassThrough, fields: FormField[]): void {
  const breakOff = (): void => void file.destroy(brokenUpload());
  let files = 0;
  try {
    const form = new Busboy({
      headers: request.headers as BusboyHeaders,
      isPartAFile: (name) => name === 'file',
      limits: FIELD_LIMITS,
    });
    form.on('field', (name: string | undefined, value) => fields.push([name ?? '', value]));
    form.on('fieldsLimit', () =>
      file.destroy(fail.tooLarge`A form may hold ${FIELD_LIMITS.fields} fields at most`),
    );
    form.on('file', (_, part) => {
      part.on('error', breakOff);
      if (++files === 1) part.pipe(file, { end: false });
      else file.destroy(invalidField('file', msg`must be given once`));
    });
    form.on('error', breakOff).on('finish', () => {
      if (files === 0)
        file.destroy(invalidField('file', msg`is required, as in curl -F file=@table.csv`));
      else file.end();
    });
    request.pipe(form);
  } catch {
    breakOff();
  }
}

function fileIn(request: IncomingMessage, limits: TableLimits, fields: FormField[]): Readable {
  const isForm = /^multipart\/form-data/i.test(request.headers['content-type'] ?? '');
  const maxBytes = limits.bytes + (isForm ? MULTIPART_OVERHEAD : 0);
  if (Number(request.headers['content-length']) > maxBytes) throw fileTooLarge(limits, 'bytes');
  if (request.destroyed) throw brokenUpload();

  const file = new PassThrough();
  if (isForm) pipeFileField(request, file, fields);
  else request.pipe(file);
  let received = 0;
  request.on('data', (chunk: Buffer) => {
    received += chunk.length;
    if (received > maxBytes) file.destroy(fileTooLarge(limits, 'bytes'));
  });
  request.once('error', () => file.destroy(brokenUpload()));
  return file;
}

/**
 * Saves the upload before any of it is imported, so that a slow client holds no transaction open.
 * The file has no name: it is gone once closed, however the process ends.
 */
export async function saveUpload(
  request: IncomingMessage,
  limits: TableLimits,
  signal: AbortSignal,
): Promise<Upload> {
  const path = join(tmpdir(), `library-api-${randomUUID()}`);
  const saved = await open(path, 'wx+', 0o600);
  try {
    await rm(path);
    signal.throwIfAborted();
    const fields: FormField[] = [];
    const file = fileIn(request, limits, fields);
    signal.addEventListener('abort', () => file.destroy(signal.reason as Error));
    for await (const chunk of file) await saved.appendFile(chunk as Buffer);
    return { file: saved, fields };
  } catch (cause) {
    request.unpipe().resume();
    await saved.close();
    throw codeOf(cause) === 'ENOSPC'
      ? new ApiError('unavailable', msg`There is no room for the upload`, { cause })
      : cause;
  }
}
