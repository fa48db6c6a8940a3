import { ClassSerializerInterceptor, Controller, Get, Module } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { ApiError, Feature, Public, RequiresAny } from '../src/index.js';
import { startInProcess } from './support/in-process.js';
import { admin } from './support/people.js';

@Controller('rooms')
class RoomsController {
  @Get('nobody')
  @RequiresAny()
  closed() {}

  @Get('twice')
  @Public()
  twice() {
    const error = new ApiError('conflict', 'The room is taken');
    error.problems.push({ message: 'Room {0} is no room' });
    throw error;
  }
}

@Feature({ translations: { es: { 'The room is taken': 'La sala está ocupada' } } })
@Module({
  controllers: [RoomsController],
  providers: [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }],
})
class RoomsModule {}

let chief;
beforeAll(async () => {
  chief = await admin(await startInProcess({}, { imports: [RoomsModule] }));
});

it("gives a program's interceptors the messages of a report as text", async () => {
  const { problems } = (await chief.post('books/import', 'Title,Author\n,Somebody')).body;
  expect(problems[0].message).toBe('The row has no title');
});

it("translates a program's plain text by its key, and keeps what it has no text for", async () => {
  const { errors } = (await chief.with({ 'user-lang': 'es' }).get('/rooms/twice')).body;
  expect(errors.map(({ message }) => message)).toEqual([
    'La sala está ocupada',
    'Room {0} is no room',
  ]);
});

it('refuses a route that takes any of no permissions', async () => {
  expect(await chief.get('/rooms/nobody')).toFailWith(403, '0400');
});

it('refuses translations into a language that the service lacks', () => {
  expect(() => Feature({ translations: { fr: {} } })).toThrow('fr, which is none of en, es');
});
