import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Settings } from '../../core/config/settings.js';
import { fragment, type Fragment, raw, sql } from '../../core/database/sql.js';
import { findLanguage } from '../../core/languages/languages.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { Composes, type QueuedMail } from '../../core/mail/composers.js';
import { letterTo, type Paragraph } from '../../core/mail/letter.js';
import type { Message } from '../../core/mail/mail-transport.js';
import {
  HOLD_LAPSED_MAIL,
  HOLD_NOT_READY_MAIL,
  HOLD_READY_MAIL,
} from '../circulation/hold-shelf.js';
import { addDays, type Day } from '../policy/days.js';
import { PolicyService } from '../policy/policy.service.js';
import { READER_EMAIL } from '../records/reader-fields.js';
import type { HistoryTable } from './forget.js';
import { LOANS_DUE_MAIL } from './notices.js';

/**
 * Names no book, so a mail that waits ties nobody to one. The loans or holds that it is about carry
 * its `noticeId` until they are returned, renewed or changed again; if none does any more, it is dropped.
 */
type Notice = QueuedMail<{ readerId: string; noticeId: string }>;

interface Item {
  title: string;
  barcode: string;
  day: Day;
  isNew: boolean | null;
}

const itemsIn = (table: HistoryTable, day: Fragment, which: Fragment, notice: Notice) => sql<Item>`
  SELECT title, barcode, ${day} AS day /* not null */, notice_id = ${notice.payload.noticeId} AS "isNew"
  FROM ${raw(table)} item JOIN copies ON copies.id = copy_id JOIN books ON books.id = item.book_id
  WHERE reader_id = ${notice.payload.readerId} AND ${which} ORDER BY day, item.id`;

const WHY_NOT_READY = {
  queued: msg`You keep your place in the queue, and we will write when another copy is ready.`,
  expired: msg`It was not collected in time. You can place a new hold.`,
  cancelled: msg`The library has cancelled the hold.`,
};

const holdIn = ({ payload }: Notice) => sql<{ title: string; state: keyof typeof WHY_NOT_READY }>`
  SELECT title, state FROM holds JOIN books ON books.id = book_id
  WHERE reader_id = ${payload.readerId} AND notice_id = ${payload.noticeId}`;

// A line break in a title or a name could pass for the library's own words.
const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');

const listOf = (heading: Phrase, items: Item[], line: (item: Item) => Phrase): Paragraph[] =>
  items.length > 0
    ? [[heading, ...items.map((item) => line({ ...item, title: oneLine(item.title) }))]]
    : [];

const ready = ({ title, barcode, day }: Item) => msg`${title} (${barcode}), collect by ${day}`;
const wasDue = ({ title, barcode, day }: Item) => msg`${title} (${barcode}), was due ${day}`;
const isDue = ({ title, barcode, day }: Item) => msg`${title} (${barcode}), due ${day}`;

@Injectable()
export class NoticeMails {
  constructor(
    private readonly settings: Settings,
    private readonly policy: PolicyService,
  ) {}

  @Composes(HOLD_READY_MAIL)
  async holdReady(tx: EntityManager, notice: Notice): Promise<Message | undefined> {
    const which = fragment`item.state = 'ready'`;
    const holds = await itemsIn('holds', fragment`pickup_by`, which, notice).rows(tx);
    if (!holds.some(({ isNew }) => isNew)) return undefined;
    const list = listOf(msg`Waiting for you at the library:`, holds, ready);
    return this.letter(tx, notice, msg`Your hold is ready to collect`, list);
  }

  @Composes(HOLD_NOT_READY_MAIL)
  async holdNotReady(tx: EntityManager, notice: Notice): Promise<Message | undefined> {
    const hold = await holdIn(notice).first(tx);
    if (!hold) return undefined;
    return this.letter(tx, notice, msg`Your hold is no longer ready`, [
      [msg`No longer waiting for you at the library:`, msg`${oneLine(hold.title)}`],
      WHY_NOT_READY[hold.state],
    ]);
  }

  @Composes(HOLD_LAPSED_MAIL)
  async holdLapsed(tx: EntityManager, notice: Notice): Promise<Message | undefined> {
    const hold = await holdIn(notice).first(tx);
    if (!hold) return undefined;
    return this.letter(tx, notice, msg`Your hold has lapsed`, [
      [msg`No copy came in time for your hold on:`, msg`${oneLine(hold.title)}`],
      msg`If you still want the book, place a new hold.`,
    ]);
  }

  @Composes(LOANS_DUE_MAIL)
  async loansDue(tx: EntityManager, notice: Notice): Promise<Message | undefined> {
    const { policy, calendar, today } = await this.policy.moment();
    const which = fragment`item.state = 'open' AND due_date <= ${addDays(today, policy.reminderDays)}`;
    const loans = await itemsIn('loans', fragment`due_date`, which, notice).rows(tx);
    if (!loans.some(({ isNew }) => isNew)) return undefined;
    const late = loans.filter(({ day }) => day < today);
    // A reminder that goes out on a closed day does not become an overdue notice.
    const overdue = calendar.isOpen(today) || late.some(({ isNew }) => isNew) ? late : [];
    const soon = loans.filter(({ day }) => day >= today);
    const subject =
      overdue.length > 0
        ? msg`Your library books are overdue`
        : msg`Your library books are due soon`;
    return this.letter(tx, notice, subject, [
      ...listOf(msg`Overdue:`, overdue, wasDue),
      ...listOf(msg`Due soon:`, soon, isDue),
      msg`Please return or renew them.`,
    ]);
  }

  /** In the reader's language, or else in that of the linked account. */
  private async letter(
    tx: EntityManager,
    { payload }: Notice,
    subject: Phrase,
    paragraphs: Paragraph[],
  ): Promise<Message | undefined> {
    const reader = await sql<{ name: string; email: string | null; language: string | null }>`
      SELECT name, ${READER_EMAIL} AS email, coalesce(language, (SELECT language FROM users WHERE users.id = user_id)) AS language
      FROM readers WHERE id = ${payload.readerId}`.first(tx);
    if (!reader?.email) return undefined;
    const language = findLanguage(reader.language) ?? this.settings.http.languages[0];
    const text = letterTo(oneLine(reader.name), language, paragraphs);
    return { to: reader.email, subject: subject.in(language), text };
  }
}
