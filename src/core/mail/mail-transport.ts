import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { SendMailOptions } from 'nodemailer';
import { v7 as uuid } from 'uuid';
import { Settings } from '../config/settings.js';
import { Log } from '../logging/log.js';
import { oauthOptions } from './smtp-oauth.js';

export interface Message {
  to: string;
  subject: string;
  text: string;
}

interface Carrier {
  send(mail: SendMailOptions): Promise<unknown>;
  close(): void;
}

const TIME_LIMITS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 20_000 };

/** Hands a message to SMTP_URL or, with none, writes it to the outbox folder. */
@Injectable()
export class MailTransport {
  readonly isAvailable: boolean;
  private carrier?: Carrier;

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.isAvailable = Boolean(settings.mail.smtpUrl ?? settings.mail.outboxDir);
  }

  /** The library's name, if it has one, signs the mail, and names a sender that MAIL_FROM does not. */
  async send({ to, subject, text }: Message, library: string | null): Promise<void> {
    this.carrier ??= await this.openCarrier();
    const { from } = this.settings.mail;
    const signed = library ? `${text.trimEnd()}\n\n${library}\n` : text;
    // As an object, the address is never parsed as a list. Quoted-printable keeps tokens legible.
    await this.carrier.send({
      from: library && !from.includes('<') ? { name: library, address: from } : from,
      to: { name: '', address: to },
      subject,
      // RFC 3834: no out-of-office reply should answer it.
      headers: { 'Auto-Submitted': 'auto-generated' },
      // Long lines are wrapped as counted from the last CRLF, and would cut through a token.
      text: signed.replaceAll('\n', '\r\n'),
      textEncoding: 'quoted-printable',
    });
  }

  close(): void {
    this.carrier?.close();
  }

  private async openCarrier(): Promise<Carrier> {
    const { smtpUrl, oauth, outboxDir = '' } = this.settings.mail;
    const { createTransport } = await import('nodemailer');
    if (smtpUrl) {
      const smtp = createTransport({
        url: smtpUrl,
        pool: true,
        maxConnections: 1,
        maxRequeues: 0,
        ...TIME_LIMITS,
        ...(oauth && oauthOptions(oauth)),
      });
      return { send: (mail) => smtp.sendMail(mail), close: () => smtp.close() };
    }
    const composer = createTransport({ streamTransport: true, buffer: true, newline: 'windows' });
    return {
      send: async (mail) =>
        this.writeToOutbox(outboxDir, (await composer.sendMail(mail)).message as Buffer),
      close: () => undefined,
    };
  }

  private async writeToOutbox(folder: string, message: Buffer): Promise<void> {
    const file = join(folder, uuid());
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(`${file}.part`, message, { mode: 0o600 });
    await rename(`${file}.part`, `${file}.eml`);
    this.log.write.info(`SMTP_URL is not set, so a mail was written to ${file}.eml`);
  }
}
