import { execFileSync } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { Module } from '@nestjs/common';
import { TOTP } from 'otpauth';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Scheduler } from '../src/core/jobs/scheduler.js';
import { Feature } from '../src/index.js';
import { enrol, lend, LONG_LOGINS, stock } from './support/circulation.js';
import { atEnd, scratchFolder } from './support/cleanup.js';
import { createDatabase, dump, holdLock, isAnyoneWaiting, sql } from './support/database.js';
import { movableClock, startInProcess } from './support/in-process.js';
import { admin, auditOf, librarian } from './support/people.js';
import { coverOf, picture } from './support/pictures.js';
import { command, startService } from './support/service.js';
import { until } from './support/wait.js';

const listOf = async (chief) => (await chief.get('admin/backups?size=100')).body.page;
const statusOf = async (staff) => (await staff.get('library')).body;
const trialDatabases = (api) =>
  api.sql(
    `SELECT FROM pg_database WHERE datname = (SELECT 'library_proof_' || oid FROM pg_database WHERE datname = current_database())`,
  );

/** Backups are off, unless the test turns them on. */
async function library(env = {}, options = {}) {
  const clock = movableClock();
  clock.set('2027-03-01T12:00:00Z');
  const DATA_DIR = env.DATA_DIR ?? scratchFolder();
  const api = await startInProcess({ ...LONG_LOGINS, ...env, DATA_DIR }, { clock, ...options });
  const folder = env.BACKUP_DIR ?? `${DATA_DIR}/backups`;
  const runJobs = async (time?) => {
    if (time) clock.set(time);
    else clock.advance(60_000);
    await api.app.get(Scheduler).runDue();
  };
  await runJobs();
  return { api, chief: await admin(api), clock, folder, runJobs, files: () => readdirSync(folder) };
}

async function download(api, { token, password }, id) {
  const reply = await fetch(`${api.origin}/api/v1/admin/backups/${id}/download`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${token}`,
      'content-type': 'application/json',
      connection: 'close',
    },
    body: JSON.stringify({ password }),
  });
  return Buffer.from(await reply.arrayBuffer());
}

describe('a backup by hand', () => {
  it('is proved, listed and downloaded, and restores', async () => {
    const { api, chief, folder, files } = await library();
    const [copy] = await stock(chief);
    await lend(chief, copy, await enrol(chief));
    await chief.put(`books/${copy.bookId}/cover`, await picture().png().toBuffer());
    const made = await chief.post('admin/backups');
    expect(made).toAnswer(201);
    expect(made.body).toMatchObject({
      verified: true,
      reason: null,
      bytes: statSync(`${folder}/${files()[0]}`).size,
    });
    expect(statSync(`${folder}/${files()[0]}`).mode & 0o777).toBe(0o600);
    expect([await listOf(chief), await trialDatabases(api)]).toEqual([[made.body], []]);

    const file = `${scratchFolder()}/downloaded`;
    writeFileSync(file, await download(api, chief, made.body.id));
    expect(await auditOf(api, made.body.id)).toEqual(['backup.requested', 'backup.downloaded']);
    const DATABASE_URL = await createDatabase();
    expect(await command(['restore', file], { DATABASE_URL })).toMatchObject({ code: 0 });
    expect((await dump(DATABASE_URL)).loans).toBe((await dump(api.databaseUrl)).loans);

    const restored = await library({ DATABASE_URL, DATA_DIR: `${folder}/..` });
    expect(await coverOf(restored.api, restored.chief, copy.bookId)).toMatchObject({ width: 60 });
    expect(await listOf(restored.chief)).toMatchObject([
      {
        id: made.body.id,
        verified: false,
        reason: expect.stringContaining('found in the backup folder'),
      },
    ]);
  });

  it('is downloaded only with the password and the second factor, and by no API key', async () => {
    const api = await startService();
    const chief = await admin(api);
    const { password } = chief;
    const { id } = (await chief.post('admin/backups')).body;
    const ask = (caller, body) => caller.post(`admin/backups/${id}/download`, body);
    expect(await ask(chief, { password: 'a wrong guess' })).toFailWith(401, '0301');
    const { key } = (
      await chief.post('auth/api-keys', { name: 'Cron', permissions: ['backups:manage'], password })
    ).body;
    expect(await ask(api.bearer(key), { password })).toFailWith(403, '0400');

    const { secret } = (await chief.post('auth/totp/enroll', { password })).body;
    const { recoveryCodes } = (
      await chief.post('auth/totp/confirm', { otp: new TOTP({ secret }).generate() })
    ).body;
    expect(await ask(chief, { password })).toFailWith(401, '0306');
    expect(await ask(chief, { password, otp: recoveryCodes[0] })).toAnswer(200);
  });

  it('waits for one that another instance is making', async () => {
    const one = await startService({ DATA_DIR: scratchFolder() });
    const chiefs = [await admin(one), await admin(await one.twin())];
    const replies = await Promise.all(chiefs.map((chief) => chief.post('admin/backups')));
    expect(replies.map(({ body }) => body.verified)).toEqual([true, true]);
  });

  it('can be made twenty times a day', async () => {
    const { api, chief, folder } = await library();
    const { id } = (await chief.post('admin/backups')).body;
    await api.sql(
      `INSERT INTO backups (id, at, outcome, bytes, is_by_hand) SELECT gen_random_uuid(), at, outcome, bytes, true FROM backups, generate_series(1, 19)`,
    );
    expect(await chief.post('admin/backups')).toFailWith(429, '0600');
    expect(readdirSync(folder)).toEqual([expect.stringContaining(id)]);
  });
});

describe('each night', () => {
  it("makes one at 2 o'clock in the library's zone, once switched on", async () => {
    const { chief, folder, runJobs } = await library();
    expect(existsSync(folder)).toBe(false);
    await chief.put('lending/policy', { timeZone: 'Asia/Tokyo' });
    await chief.put('library', { backups: true });
    const counts = [];
    for (const time of ['01T21:10', '02T01:58', '02T02:00', '02T15:00', '05T09:00']) {
      await runJobs(`2027-03-${time}:00+09:00`);
      counts.push((await listOf(chief)).length);
    }
    expect(counts).toEqual([1, 1, 2, 2, 3]);
  });

  it('keeps four weeks, the last good one for ever, and every file that is not its own', async () => {
    const BACKUP_DIR = scratchFolder();
    const other = await library({ BACKUP_DIR, DATABASE_URL: await createDatabase() });
    await other.api.close();
    writeFileSync(`${BACKUP_DIR}/notes.backup.part`, '');
    const others = other.files();
    expect(others).toHaveLength(2);

    const { chief, runJobs, files } = await library({ BACKUP_DIR });
    const days = async () => (await listOf(chief)).map(({ at }) => at.slice(5, 10));
    await runJobs('2027-03-20T03:00Z');
    await runJobs('2027-03-29T03:00Z');
    expect(await days()).toEqual(['03-29', '03-20', '03-01']);
    await chief.put('library', { backups: false });
    await runJobs('2027-03-29T13:00Z');
    expect(await days()).toEqual(['03-29', '03-20']);
    await runJobs('2027-09-01T03:00Z');
    expect(await days()).toEqual(['03-29']);
    expect(files().filter((name) => !others.includes(name))).toEqual([
      expect.stringContaining('2027-03-29'),
    ]);
    expect(files()).toHaveLength(3);
  });

  it('takes one from the future for no good one, and keeps the real last', async () => {
    const { api, chief, clock, runJobs } = await library();
    await chief.post('admin/backups');
    clock.set('2027-03-25T12:00Z');
    await chief.post('admin/backups');
    const [{ id }] = await api.sql(
      `UPDATE backups SET at = '2031-01-01Z' WHERE at > '2027-03-20Z' RETURNING id`,
    );
    await runJobs('2027-05-01T12:00Z');
    expect(await listOf(chief)).toMatchObject([{ id }, { verified: true }]);
    expect(await statusOf(chief)).toMatchObject({
      lastBackup: { at: expect.stringContaining('2027-03-01') },
      backupOverdue: true,
    });
  });

  it('leaves for a day the unfinished file of a restored copy that shares the folder', async () => {
    const { chief, folder, files, runJobs } = await library();
    const { id } = (await chief.post('admin/backups')).body;
    writeFileSync(`${folder}/${files()[0].replace(id, randomUUID())}.part`, '');
    await runJobs();
    expect(files()).toHaveLength(2);
    await runJobs('2027-03-02T13:00Z');
    expect(files()).toEqual([expect.stringContaining(id)]);
  });

  it('warns staff after two days with no good one, and tries again each hour', async () => {
    const parent = scratchFolder();
    const { api, chief, folder, runJobs } = await library({ BACKUP_DIR: `${parent}/stick` });
    const desk = await librarian(api);
    expect(await statusOf(desk)).toMatchObject({
      backups: true,
      lastBackup: { verified: true },
      backupOverdue: false,
    });
    await chief.put('library', { backups: false });
    await runJobs('2027-03-03T11:00Z');
    expect((await statusOf(desk)).backupOverdue).toBe(false);
    await runJobs('2027-03-03T13:00Z');
    expect((await statusOf(desk)).backupOverdue).toBe(true);

    renameSync(folder, `${parent}/away`);
    writeFileSync(folder, 'in the way');
    await chief.put('library', { backups: true });
    for (const time of ['13:10', '13:50', '14:20']) await runJobs(`2027-03-03T${time}Z`);
    const failure = {
      bytes: null,
      verified: false,
      reason: expect.stringContaining('The backup failed'),
    };
    expect(await listOf(chief)).toMatchObject([
      failure,
      failure,
      { verified: false, reason: expect.stringContaining('no longer in') },
    ]);
    expect(await statusOf(desk)).toMatchObject({ lastBackup: null, backupOverdue: true });

    rmSync(folder);
    renameSync(`${parent}/away`, folder);
    await runJobs('2027-03-03T15:30Z');
    expect((await listOf(chief)).map(({ verified }) => verified)).toEqual([
      true,
      false,
      false,
      true,
    ]);
    expect((await statusOf(desk)).backupOverdue).toBe(false);
  });
});

describe('the proof', () => {
  @Entity('rooms')
  class Room {
    @PrimaryColumn('integer') id;
    @Column('integer') seats;
  }
  // Each insert changes the row, and so does the one that restores it.
  class Rooms1800000000000 {
    up(runner) {
      return runner.query(`CREATE TABLE rooms (id integer PRIMARY KEY, seats integer NOT NULL);
        CREATE FUNCTION add_seat() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.seats := NEW.seats + 1; RETURN NEW; END';
        CREATE TRIGGER add_seat BEFORE INSERT ON rooms FOR EACH ROW EXECUTE FUNCTION add_seat()`);
    }
  }
  @Feature({ entities: [Room], migrations: [Rooms1800000000000] })
  @Module({})
  class RoomsModule {}

  it('fails a backup that restores to other data, and keeps no file of it', async () => {
    const { api, chief, files } = await library({}, { imports: [RoomsModule] });
    await api.sql('CREATE TABLE undeclared ()');
    const good = (await chief.post('admin/backups')).body;
    expect(good).toMatchObject({ verified: true, leftOut: ['undeclared'] });
    await api.sql('INSERT INTO rooms VALUES (1, 30)');
    const reply = await chief.post('admin/backups');
    expect(reply).toFailWith(503, '0701');
    expect(reply.text).toContain('a trial restore differs in rooms');
    expect([files(), await trialDatabases(api)]).toEqual([[expect.stringContaining(good.id)], []]);
  });

  it.each(['currentSchema=own', 'options=-c%20search_path%3Down'])(
    'works in a schema that %s names',
    async (search) => {
      const url = await createDatabase();
      await sql(url, 'CREATE SCHEMA own');
      const { chief } = await library({ DATABASE_URL: `${url}?${search}` });
      expect((await chief.post('admin/backups')).body.verified).toBe(true);
    },
  );

  it('is left out, with the reason, where the user may create no database', async () => {
    const url = new URL(await createDatabase());
    const [server, role] = [
      process.env.TEST_DATABASE_URL,
      `user_${randomBytes(6).toString('hex')}`,
    ];
    await sql(
      server,
      `CREATE ROLE ${role} LOGIN PASSWORD '${role}'; ALTER DATABASE ${url.pathname.slice(1)} OWNER TO ${role}`,
    );
    const owner = url.href;
    atEnd(() => sql(owner, `REASSIGN OWNED BY ${role} TO current_user; DROP ROLE ${role}`));
    const { api, chief } = await library({
      DATABASE_URL: Object.assign(url, { username: role, password: role }).href,
    });
    const { body } = await chief.post('admin/backups');
    expect(body).toMatchObject({
      verified: false,
      reason: expect.stringMatching(/^Not proved.*permission denied to create database/),
    });
    expect(await statusOf(chief)).toMatchObject({
      lastBackup: { verified: false },
      backupOverdue: false,
    });
    expect(await download(api, chief, body.id)).toHaveLength(body.bytes);
  });
});

describe('a backup that is cut short', () => {
  async function withOneBackup() {
    const DATA_DIR = scratchFolder();
    const api = await startService({ DATA_DIR });
    const chief = await admin(api);
    await chief.post('admin/backups');
    const files = () => readdirSync(`${DATA_DIR}/backups`);
    return { api, chief, files, before: files() };
  }

  it.each(['SIGKILL', 'SIGTERM'])(
    'by %s loses no earlier one, and leaves nothing',
    async (signal) => {
      const { api, chief, files, before } = await withOneBackup();
      const release = await holdLock(api.databaseUrl, 'LOCK TABLE fees');
      const asked = chief.post('admin/backups').catch(() => undefined);
      await until(() => files().length === 2 && isAnyoneWaiting(api.databaseUrl));
      await Promise.all([api.run.stop(signal), asked]);
      await release();
      // As a kill during the proof would leave it.
      const [{ oid }] = await api.sql(
        'SELECT oid FROM pg_database WHERE datname = current_database()',
      );
      await api.sql(`CREATE DATABASE library_proof_${oid}`);

      const again = await admin(await api.twin());
      await until(
        async () => (await listOf(again)).length === 2 && (await trialDatabases(api)).length === 0,
      );
      expect(await listOf(again)).toMatchObject([
        { bytes: null, reason: expect.stringContaining('cut short') },
        { verified: true },
      ]);
      expect(files()).toEqual(before);
    },
  );

  it('by a full disk does the same, and the next one works', async () => {
    const { api, chief, files, before } = await withOneBackup();
    await api.sql(
      `INSERT INTO audit_events (id, at, action, target_id) SELECT gen_random_uuid(), now(), 'logout', gen_random_uuid() FROM generate_series(1, 20000)`,
    );
    const limitFiles = (size) =>
      execFileSync('prlimit', [`--pid=${api.run.child.pid}`, `--fsize=${size}:`]);
    limitFiles(50_000);
    const reply = await chief.post('admin/backups');
    expect([reply.status, reply.body.errors[0].message]).toEqual([
      503,
      'The backup failed because the disk is full',
    ]);
    expect(files()).toEqual(before);
    limitFiles('unlimited');
    expect((await chief.post('admin/backups')).body.verified).toBe(true);
  });
});
