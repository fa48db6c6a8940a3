import { Body, Controller, Module, Post, UsePipes, ValidationPipe } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Transform } from 'class-transformer';
import { IsArray } from 'class-validator';
import { Column, Entity, PrimaryGeneratedColumn, Table } from 'typeorm';
import { openFoundation } from '../src/app.module.js';
import { restoreBackup } from '../src/core/backup/restore-backup.js';
import { writeBackup } from '../src/core/backup/write-backup.js';
import { Features } from '../src/core/features/features.js';
import { Log } from '../src/core/logging/log.js';
import { Database, Feature, Public, Settings, toApiError } from '../src/index.js';
import { scratchFolder } from './support/cleanup.js';
import { createDatabase, sql } from './support/database.js';
import { startInProcess } from './support/in-process.js';
import { admin, createBook } from './support/people.js';

describe('a module with a schema of its own', () => {
  @Entity('clubs')
  class Club {
    @PrimaryGeneratedColumn() id;
    @Column('text') town;
  }

  class Clubs1700000000000 {
    async up(runner) {
      await runner.query(`
        CREATE TABLE towns (name text PRIMARY KEY);
        INSERT INTO towns VALUES ('Seeded');
        CREATE TABLE clubs (id serial PRIMARY KEY, town text REFERENCES towns);
        CREATE SEQUENCE cards;
        ALTER TABLE books ADD shelf text`);
      const columns = [
        { name: 'id', type: 'uuid', isGenerated: true, generationStrategy: 'uuid' },
        { name: 'two', type: 'integer', generatedType: 'STORED', asExpression: '1 + 1' },
      ];
      await runner.createTable(new Table({ name: 'notes', columns }));
    }
  }

  @Feature({
    entities: [Club],
    migrations: [Clubs1700000000000],
    permissions: { 'clubs:join': ['ROLE_USER'] },
  })
  @Module({})
  class Clubs {}

  async function backUpAndRestore({ app }, imports) {
    const file = `${scratchFolder()}/backup`;
    const { leftOut } = await writeBackup(
      app.get(Database).sideConnection(),
      app.get(Features),
      file,
      (report) => report,
    );
    const url = await createDatabase();
    const to = await openFoundation(
      new Settings({ DATABASE_URL: url }),
      await Log.open('silent'),
      imports,
    );
    await restoreBackup(to.database, to.features, file).finally(() => to.database.close());
    return { leftOut, query: (text) => sql(url, text) };
  }

  let service;
  beforeAll(async () => {
    service = await startInProcess({}, { imports: [Clubs] });
    await createBook(await admin(service), { title: 'Holes' });
    await service.sql(`
      INSERT INTO towns VALUES ('Ely');
      INSERT INTO clubs (town) VALUES ('Ely'), ('Ely');
      DELETE FROM clubs WHERE id = 2;
      SELECT nextval('cards');
      UPDATE books SET shelf = 'A1'`);
  });

  it('is restored with the tables that it refers to, its columns and its sequences', async () => {
    const { leftOut, query } = await backUpAndRestore(service, [Clubs]);
    expect(leftOut).toEqual(['notes']);
    expect(
      await query(
        `SELECT town, shelf, nextval('clubs_id_seq')::int AS club, nextval('cards')::int AS card FROM clubs, books`,
      ),
    ).toEqual([{ town: 'Ely', shelf: 'A1', club: 3, card: 2 }]);
  });

  it('leaves the service usable without it, with a backup that names what it lacks', async () => {
    const plain = await startInProcess({ DATABASE_URL: service.databaseUrl });
    const { leftOut, query } = await backUpAndRestore(plain, []);
    expect(leftOut).toEqual(['towns', 'clubs', 'notes', 'books.shelf']);
    expect(await query('SELECT title FROM books')).toEqual([{ title: 'Holes' }]);
    const chief = await admin(plain);
    const role = { permissions: ['books:read', 'clubs:join'] };
    expect(await chief.put('admin/roles/ROLE_USER', role)).toAnswer(200);
    expect(await chief.put('admin/roles/ROLE_LIBRARIAN', role)).toFailWith(400, '0100');
  });

  it('answers 400 for text that PostgreSQL cannot hold', async () => {
    const saving = service.app.get(Database).manager.insert(Club, { town: 'a\0b' });
    expect(await saving.catch(toApiError)).toMatchObject({ status: 400 });
  });
});

it.each(['parameter', 'method', 'application'])(
  "leaves a DTO to the program's own ValidationPipe on the %s",
  async (where) => {
    class Tags {
      @Transform(({ value }) => value.split(',')) @IsArray() tags;
    }
    const on = (place) => (place === where ? [new ValidationPipe({ transform: true })] : []);
    @Controller('tags')
    class TagsController {
      @Post()
      @Public()
      @UsePipes(...on('method'))
      save(@Body(...on('parameter')) body: Tags) {
        return body;
      }
    }
    const providers = on('application').map((useValue) => ({ provide: APP_PIPE, useValue }));
    @Module({ controllers: [TagsController], providers })
    class Tagging {}
    const service = await startInProcess({}, { imports: [Tagging] });
    expect((await service.post('/tags', { tags: 'a,b' })).body).toEqual({ tags: ['a', 'b'] });
  },
);
