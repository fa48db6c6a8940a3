import 'reflect-metadata';
import { writeFileSync } from 'node:fs';
import {
  BadRequestException,
  Body,
  Controller,
  Get,
  HttpException,
  InternalServerErrorException,
  Module,
  NotFoundException,
  Param,
  ParseIntPipe,
  Post,
  Query,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { PartialType, PickType } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import {
  IsInt,
  IsObject,
  IsOptional,
  IsString,
  MaxLength,
  Min,
  ValidateBy,
  ValidateNested,
} from 'class-validator';
import { Strategy } from 'passport-jwt';
import stockVerifier from 'passport-jwt/lib/verify_jwt.js';
import { TextField } from '../src/core/http/validation/fields.js';
import { createApp, Public, Settings } from '../src/index.js';
import { atEnd, scratchFolder } from './support/cleanup.js';
import { client } from './support/client.js';
import { createDatabase } from './support/database.js';
import { command, ROOT, TEST_SETTINGS } from './support/service.js';

const IsFree = () =>
  ValidateBy({
    name: 'isFree',
    validator: {
      validate: (name) => Promise.resolve(name !== 'taken'),
      defaultMessage: () => '$property is taken',
    },
  });

// Jest gives a test file its own Object.prototype. These need the service's, as a program's have.
class Room extends Object {
  @IsString() @MaxLength(10) name: string;
  @IsInt() @Min(1) seats: number;
  @IsOptional() @IsObject() extras?: object;
}
class Labelled extends Room {
  @TextField({ max: 5 }) label: string;
}
class Changes extends PartialType(Labelled) {}
class Label extends PickType(Labelled, ['label']) {}
class Claim extends Object {
  @IsFree() @TextField({ max: 5 }) name: string;
}
class Floor extends Object {
  @ValidateNested({ each: true }) @Type(() => Labelled) rooms: Labelled[];
}
class Search extends Object {
  @Type(() => Number) @IsInt() page = 1;
  @IsOptional()
  @Transform(({ value }) => value.split(','))
  @IsString({ each: true })
  tags?: string[];
}
class Undecorated {
  name: string;
}

const THROWN = {
  missing: new NotFoundException('No such room'),
  list: new BadRequestException(['too early', 'too long']),
  type: new UnsupportedMediaTypeException('Send a PNG'),
  internal: new InternalServerErrorException('the secret'),
  bare: new HttpException({ message: ['the secret'] }, 500),
};

@Controller('api/v1/rooms')
class RoomsController {
  @Public() @Post('stock') stock(@Body() body: Room) {
    return body;
  }
  @Public() @Post('mixed') mixed(@Body() body: Labelled) {
    return body;
  }
  @Public() @Post('partial') partial(@Body() body: Changes) {
    return body;
  }
  @Public() @Post('picked') picked(@Body() body: Label) {
    return body;
  }
  @Public() @Post('claim') claim(@Body() body: Claim) {
    return body;
  }
  @Public() @Post('nested') nested(@Body() body: Floor) {
    return body;
  }
  @Public() @Post('undecorated') undecorated(@Body() body: Undecorated) {
    return body;
  }
  @Public() @Get() search(@Query() query: Search) {
    return query;
  }
  @Public() @Get('page/:page') page(@Param() params: Search) {
    return params;
  }
  @Public() @Get('number/:id') one(@Param('id', ParseIntPipe) id: number) {
    return { id };
  }
  @Public() @Get('throw/:name') fail(@Param('name') name: string) {
    throw THROWN[name];
  }
}

@Module({ controllers: [RoomsController] })
class RoomsModule {}

let api;
beforeAll(async () => {
  const settings = new Settings({
    ...TEST_SETTINGS,
    DATABASE_URL: await createDatabase(),
    DATA_DIR: scratchFolder(),
    LOG_LEVEL: 'silent',
  });
  const app = await createApp({ settings, imports: [RoomsModule] });
  atEnd(() => app.close());
  await app.listen(0, '127.0.0.1');
  api = client(await app.getUrl());
});

const ROOM = { name: 'Attic', seats: 4 };
const post = (kind, body) => api.post(`rooms/${kind}`, body);
const messagesOf = ({ body }) => body.errors.map(({ message }) => message);

describe('a DTO', () => {
  it.each([
    ['stock', ROOM, ROOM],
    ['mixed', { ...ROOM, label: ' A1 ' }, { ...ROOM, label: 'A1' }],
    ['partial', { label: ' A1 ' }, { label: 'A1' }],
    ['partial', { seats: 2 }, { seats: 2 }],
    ['picked', { ...ROOM, label: ' A1 ' }, { label: 'A1' }],
    ['claim', { name: 'free' }, { name: 'free' }],
    [
      'nested',
      { rooms: [{ ...ROOM, label: ' A1 ', isAdmin: true }] },
      { rooms: [{ ...ROOM, label: 'A1' }] },
    ],
  ])('that is %s reaches the handler without unknown fields', async (kind, sent, received) => {
    expect((await post(kind, { ...sent, isAdmin: true })).body).toEqual(received);
  });

  it.each([
    ['stock', { name: 7, seats: 0 }, ['name', 'seats']],
    ['stock', undefined, ['name', 'seats']],
    ['stock', [ROOM], [undefined]],
    ['mixed', { name: 'Attic', label: 7 }, ['label', 'seats']],
    ['partial', { seats: 0, label: 'too long' }, ['label', 'seats']],
    ['picked', {}, ['label']],
    ['claim', { name: 'taken' }, ['name']],
    ['nested', { rooms: [{ ...ROOM, label: [] }, null] }, ['rooms.0.label', 'rooms.1']],
  ])('that is %s refuses %j, naming every bad field', async (kind, sent, fields) => {
    const reply = await post(kind, sent);
    expect(reply).toFailWith(400, '0100');
    expect(reply.body.errors.map(({ field }) => field).sort()).toEqual(fields);
  });

  it('says all that is wrong with a stock field, and where a nested one is', async () => {
    expect(messagesOf(await post('stock', { ...ROOM, seats: 'x' }))).toEqual([
      'seats must not be less than 1; seats must be an integer number',
    ]);
    expect(messagesOf(await post('nested', { rooms: [ROOM] }))).toEqual([
      'rooms.0.label is required and must not be blank',
    ]);
  });

  it('converts a query or a path with @Type and @Transform, and keeps defaults', async () => {
    expect((await api.get('rooms?page=2&tags=a,b&x=1')).body).toEqual({
      page: 2,
      tags: ['a', 'b'],
    });
    expect((await api.get('rooms')).body).toEqual({ page: 1 });
    expect((await api.get('rooms/page/3')).body).toEqual({ page: 3 });
    expect(await api.get('rooms?page=two')).toFailWith(400, '0100');
  });

  it('blames the field whose value makes a @Transform throw', async () => {
    const reply = await api.get('rooms?page=2&tags=a&tags=b');
    expect(reply).toFailWith(400, '0100');
    expect(messagesOf(reply)).toEqual(['tags has the wrong type or form']);
  });

  it('survives bodies that are deep, wide, malformed or name a constructor', async () => {
    const deep = `{"extras":${'['.repeat(50_000)}${']'.repeat(50_000)}}`;
    expect(await post('stock', deep)).toFailWith(413, '0102');
    expect(await post('stock', { ...ROOM, x: Array(10_000).fill(0) })).toFailWith(413, '0102');
    expect(await post('stock', '{')).toFailWith(400, '0101');
    const odd = await post('stock', {
      ...ROOM,
      constructor: 1,
      extras: { constructor: 'x', a: 1 },
    });
    expect(odd.body).toEqual({ ...ROOM, extras: { a: 1 } });
  });

  it('with no validation decorators is passed on as it came', async () => {
    expect((await post('undecorated', { name: 7, x: 1 })).body).toEqual({ name: 7, x: 1 });
  });
});

describe("Nest's exceptions", () => {
  it.each([
    ['throw/missing', 404, '0200', ['No such room']],
    ['throw/list', 400, '0100', ['too early', 'too long']],
    ['throw/type', 415, '0103', ['Send a PNG']],
    ['number/x', 400, '0100', [expect.stringContaining('numeric string is expected')]],
    ['no/such/route?a=b', 404, '0200', ['There is no such route; see /swagger-ui/index.html']],
  ])('keep their message at %s', async (path, status, code, messages) => {
    const reply = await api.get(`rooms/${path}`);
    expect(reply).toFailWith(status, code);
    expect(messagesOf(reply)).toEqual(messages);
  });

  it.each(['internal', 'bare'])('leak nothing from a 500 that is %s', async (name) => {
    const reply = await api.get(`rooms/throw/${name}`);
    expect([reply.status, reply.body.errors[0].code]).toEqual([500, '9999']);
    expect(reply.text).not.toContain('secret');
  });
});

it("leaves passport-jwt as it is for a program's own strategies", () => {
  expect(Strategy.JwtVerifier).toBe(stockVerifier);
});

describe('a bad setting under serve()', () => {
  function runProgram(source) {
    const main = `${scratchFolder()}/main.mjs`;
    writeFileSync(main, `import { serve } from '${ROOT}/dist/index.js';\n${source}`);
    return command([], { PORT: 'eighty' }, { main });
  }

  it.each(['await serve();', 'serve();'])(
    'is one line and exit code 1 after %s',
    async (source) => {
      const { code, stderr } = await runProgram(source);
      expect(stderr).toMatch(/^library-api: .*PORT.*\n$/);
      expect(code).toBe(1);
    },
  );

  it('is left to a program that catches it', async () => {
    expect(
      await runProgram('await serve().catch((error) => console.log(error.message));'),
    ).toMatchObject({
      code: 0,
      stderr: '',
      stdout: expect.stringContaining('PORT'),
    });
  });
});
