import { createBook } from './people.js';

/** A loan and a hold of the owner's, and a copy on the shelf. */
export async function lendingScene(desk, owner) {
  const made = async (path, body) => {
    const reply = await desk.post(path, body);
    expect(reply).toAnswer(201);
    return reply.body;
  };
  const newCopy = async () => made('copies', { bookId: (await createBook(desk)).id });
  const [lent, held, shelved] = [await newCopy(), await newCopy(), await newCopy()];
  const [reader, idle] = [
    await made('readers', { userId: owner.id }),
    await made('readers', { name: 'Idle' }),
  ];
  const loan = await made('loans', { barcode: lent.barcode, readerId: reader.id });
  const hold = await made('holds', { bookId: held.bookId, readerId: reader.id });
  const ids = {
    copies: shelved.id,
    readers: reader.id,
    loans: loan.id,
    holds: hold.id,
    books: held.bookId,
  };
  /** The id for a route's `{id}`, if it is one of lending's. */
  const idFor = (route) =>
    route === 'DELETE /api/v1/readers/{id}' ? idle.id : ids[route.split('/')[3]];
  return { reader, idle, lent, shelved, idFor };
}

export const isLendingRoute = (route) =>
  /\/v1\/(copies|readers|loans|holds|returns|scan|availability|lending|books\/.*merge)\b/.test(
    route,
  );
