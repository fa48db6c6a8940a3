import { Injectable } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import { Settings } from '../../core/config/settings.js';
import { Database } from '../../core/database/database.js';
import { connectionOf } from '../../core/database/driver.js';
import { findLanguage } from '../../core/languages/languages.js';
import { Counter } from '../../core/limits/counter.js';
import { Composes, type QueuedMail } from '../../core/mail/composers.js';
import { MailQueue } from '../../core/mail/mail-queue.js';
import type { Message } from '../../core/mail/mail-transport.js';
import { QueuedMailEntity } from '../../core/mail/queued-mail.entity.js';
import { foldAddress } from '../../core/text/fold.js';
import { sha256 } from '../../core/text/secrets.js';
import { byAddress, findAndLockUser } from '../../users/user-records.js';
import type { UserEntity } from '../../users/user.entity.js';
import { type Notice, NOTICES, noticeText, TOKEN_MAILS, tokenText } from './mail-texts.js';
import type { Purpose } from './mailed-token.entity.js';
import { mintToken } from './mailed-tokens.js';

// Counted for each kind, so that a stranger's reset requests cannot silence a security notice.
const MAILS_PER_WINDOW = 5;
// No longer than a token lives, so that whoever is at the limit holds one that works.
const WINDOW_SECONDS = TOKEN_MAILS['reset-password'].minutes * 60;

const isNotice = (kind: string): kind is Notice => kind in NOTICES;

/** Where a token may go, by the account's state when the mail is written. */
function addressFor(purpose: Purpose, user: UserEntity, recipient: string): string | null {
  if (!user.enabled) return null;
  if (purpose === 'change-email') return user.pendingEmail === recipient ? recipient : null;
  // The stored address, not the typed one, which may be another mailbox that folds to the same key.
  return purpose === 'verify-email' && user.emailVerified ? null : user.email;
}

@Injectable()
export class AccountMails {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly mailQueue: MailQueue,
  ) {}

  demandTransport(): void {
    this.mailQueue.demandTransport();
  }

  /** The address is looked up only when the mail is due, so the request cannot show whether it is known. */
  async request(purpose: Purpose, address: string): Promise<void> {
    this.demandTransport();
    await this.queue(this.database.manager, purpose, address);
  }

  async queue(tx: EntityManager, kind: Purpose, to: string | null, userId?: string): Promise<void> {
    await this.mailQueue.add(tx, { kind, to, userId, urgent: true });
  }

  async notify(tx: EntityManager, notice: Notice, { id, email }: UserEntity): Promise<void> {
    await this.mailQueue.add(tx, { kind: notice, to: email, userId: id, urgent: true });
  }

  @Composes(...Object.keys(TOKEN_MAILS), ...Object.keys(NOTICES))
  async compose(tx: EntityManager, mail: QueuedMail): Promise<Message | undefined> {
    const { recipient, userId } = mail;
    const kind = mail.kind as Purpose | Notice;
    const user = await findAndLockUser(tx, userId ? { id: userId } : byAddress(recipient));
    const to = user && (isNotice(kind) ? recipient : addressFor(kind, user, recipient));
    if (!to || !(await this.isWithinLimit(tx, mail))) return undefined;
    const language = findLanguage(user.language) ?? this.settings.http.languages[0];
    if (isNotice(kind))
      return {
        to,
        subject: NOTICES[kind].in(language),
        text: noticeText(kind, user.username, language),
      };

    // Tied to its account, a mail that awaits a retry is voided along with its token.
    const { affected } = await tx.update(QueuedMailEntity, mail.id, { userId: user.id });
    if (!affected) return undefined;
    await tx.delete(QueuedMailEntity, { userId: user.id, kind, id: LessThan(mail.id) });
    const wording = TOKEN_MAILS[kind];
    const token = await mintToken(tx, user.id, kind, wording.minutes);
    return {
      to,
      subject: wording.subject.in(language),
      text: tokenText(wording, user.username, token, this.settings, language),
    };
  }

  private async isWithinLimit(
    tx: EntityManager,
    { kind, recipient, attempts }: QueuedMail,
  ): Promise<boolean> {
    if (attempts > 0) return true;
    const sent = new Counter(await connectionOf(tx), 'mails', WINDOW_SECONDS);
    return (await sent.add(`${kind}:${sha256(foldAddress(recipient))}`)).count <= MAILS_PER_WINDOW;
  }
}
