import { query } from './support/client.js';
import { librarian, titlesOf } from './support/people.js';
import { startService } from './support/service.js';

const BOOKS = `Title,Author,Series,Series number
Harry Potter: The Prequel,J.K. Rowling,Harry Potter,0.5
Harry Potter: A Pop-Up Book,Ann Lee,,
Harry Potter and the Prisoner of Azkaban,J.K. Rowling,Harry Potter,3
Harry Potter and the Philosopher's Stone,J.K. Rowling,Harry Potter,1
"Catching Fire (The Hunger Games, #2)",Suzanne Collins,,
The Sea of Monsters,Rick Riordan,Percy Jackson and the Olympians,2
The Lightning Thief,Rick Riordan,Percy Jackson and the Olympians,1
Percy Jackson's Greek Gods,Rick Riordan,,
Five Go to Smuggler's Top,Enid Blyton,Famous Five,4
Carrie,Stephen King,,
The Last King of the North,Steven Marsh,,
Matilda,Roald Dahl,,
The Very Hungry Caterpillar,Eric Carle,,
The Phantom Tollbooth,Norton Juster,,
The Knight's Castle,Edward Eager,,
Catch 22,Joseph Heller,,
Hooked,Bo Chen,Catch,22
Chaos: A New Science,James Gleick,,
Wind,Bo Chen,Chaos,1
Eragon,Christopher Paolini,The Inheritance Cycle,1
Eldest,Christopher Paolini,The Inheritance Cycle,2
"Mort (Death, #1; Discworld, #4)",Terry Pratchett,,
"Equal Rites (Discworld, #3; Witches, #1)",Terry Pratchett,,
The Hobbit,J.R.R. Tolkien,,
Taken,Robert Crais,,
Prince Caspian,C.S. Lewis,,
Holes,Louis Sachar,,
The Lorax,Dr. Seuss,,
Doctors,Erich Segal,,
Inkheart,Cornelia Funke,,
Double Act,Jacqueline Wilson,,
Wilson,Daniel Clowes,,
The Last Famous Five,Ann Lee,,
How Discworld Grew in 40 Years,Ann Lee,,
One False Note,Gordon Korman,39 Clues,2
The Maze of Bones,Rick Riordan,The 39 Clues,1
A Higher Call: A True Story,Adam Makos,,
Dragonsong,Anne McCaffrey,Harper Hall,1
Lean Mean Thirteen,Janet Evanovich,,
Storm Born,Richelle Mead,Dark Swan,1
The Children's Book,A.S. Byatt,,
The Clan of the Cave Bear,Jean Auel,Earth's Children,1
Black Rose,Nora Roberts,In the Garden,2
Garden Spells,Sarah Allen,Waverley Family,1
First Frost,Sarah Allen,Waverley Family,2
The Tale of Despereaux,Kate DiCamillo,,
The Tail of Emily Windsnap,Liz Kessler,,
Goodnight Moon,Margaret Brown,,
Good Night Gorilla,Peggy Rathmann,,
Are You My Mother?,P.D. Eastman,,
My Mother,Ann Lee,,
To Kill a Mockingbird,Harper Lee,,
To Kill a Bird,Bo Chen,,
Two Hundred Books of Dal Recipes,Ann Lee,,`;

let desk;
beforeAll(async () => {
  desk = await librarian(await startService());
  expect((await desk.post('books/import', BOOKS)).body.created).toBe(54);
});

it.each([
  ['steven king', 'Carrie'],
  ['rold dal', 'Matilda'],
  ['hungry catapiller', 'The Very Hungry Caterpillar'],
  ['fantum tolbuth', 'The Phantom Tollbooth'],
  ['nites casle', "The Knight's Castle"],
  ['harry potter', "Harry Potter and the Philosopher's Stone"],
  ['hary poter books', "Harry Potter and the Philosopher's Stone"],
  ['harry potter book 3', 'Harry Potter and the Prisoner of Azkaban'],
  ['the 3rd harry potter', 'Harry Potter and the Prisoner of Azkaban'],
  ['hunger games two', 'Catching Fire (The Hunger Games, #2)'],
  ['fourth famous five book', "Five Go to Smuggler's Top"],
  ['percy jackson', 'The Lightning Thief'],
  ['percy jackson #2', 'The Sea of Monsters'],
  ['catch twenty two', 'Catch 22'],
  ['chaos', 'Chaos: A New Science'],
  ['tolkein', 'The Hobbit'],
  ['cs louis', 'Prince Caspian'],
  ['doctor seuss', 'The Lorax'],
  ['jacklin wilson', 'Double Act'],
  ['ink hart', 'Inkheart'],
  ['good nite moon', 'Goodnight Moon'],
  ['the tail of despero', 'The Tale of Despereaux'],
  ['r u my mother', 'Are You My Mother?'],
  ['books by rold dal', 'Matilda'],
  ['to kill a moking bird', 'To Kill a Mockingbird'],
  ['harrypotter', "Harry Potter and the Philosopher's Stone"],
  ['harry potter rowling', "Harry Potter and the Philosopher's Stone"],
  ['harry potter3', 'Harry Potter and the Prisoner of Azkaban'],
  ['harry potter iii', 'Harry Potter and the Prisoner of Azkaban'],
  ['thurd harry potter', 'Harry Potter and the Prisoner of Azkaban'],
  ['the last harry potter', 'Harry Potter and the Prisoner of Azkaban'],
  ['the last famous five', 'The Last Famous Five'],
  ['percy jackson book too', 'The Sea of Monsters'],
  ['eragon book 2', 'Eldest'],
  ['discworld 40', 'How Discworld Grew in 40 Years'],
  ['39 clues', 'The Maze of Bones'],
  ['harry potter book 9', "Harry Potter and the Philosopher's Stone"],
  ['discworld 4', 'Mort (Death, #1; Discworld, #4)'],
  ['in the garden 2', 'Black Rose'],
  ['a higper call', 'A Higher Call: A True Story'],
  ['dark mean thirteen', 'Lean Mean Thirteen'],
  ['the childrens book series', "The Children's Book"],
])('answers %s with %s', async (q, title) => {
  for (const path of ['books', 'catalogue'])
    expect(titlesOf(await desk.get(path + query({ q })))[0]).toBe(title);
});

it('says what it took a word for, and keeps the books that hold it as typed', async () => {
  const reply = await desk.get('books?q=steven+king');
  expect(reply.body.searched_for).toBe('stephen king');
  expect(titlesOf(reply)).toEqual(['Carrie', 'The Last King of the North']);
});

it.each([
  ['eragon book 2', 'the inheritance cycle 2'],
  ['the last harry potter', 'harry potter 3'],
  ['harry potter book 9', 'harry potter'],
  ['harry potter book 3', undefined],
])('says that %s was taken for %s', async (q, meant) => {
  expect((await desk.get(`books${query({ q })}`)).body.searched_for).toBe(meant);
});
