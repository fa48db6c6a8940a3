// The descriptions and subjects are model-written.

export const BOOKS = [
  {
    title: 'Matilda',
    author: 'Roald Dahl',
    gender: 'Humour',
    year: '1988',
    details: {
      description:
        'A small girl with a huge appetite for books has dreadful parents and a worse headmistress. She decides to do something about both.',
      subjects: ['School', 'Family', 'Magic'],
      language: 'eng',
    },
  },
  {
    title: 'Holes',
    author: 'Louis Sachar',
    gender: 'Adventure',
    year: '1998',
    details: {
      description:
        'Sent to a desert camp for a theft he did not commit, Stanley has to dig a hole every day. What is the warden hoping to find?',
      subjects: ['Friendship', 'Mystery', 'Luck'],
      language: 'eng',
    },
  },
  {
    title: 'The Hobbit',
    author: 'J.R.R. Tolkien',
    gender: 'Fantasy',
    year: '1937',
    details: {
      description:
        'Bilbo likes his armchair and his second breakfast. Thirteen dwarves want him to rob a dragon.',
      subjects: ['Dragons', 'Quests', 'Adventure'],
      language: 'eng',
    },
  },
  {
    title: 'Wonder',
    author: 'R.J. Palacio',
    gender: 'School',
    year: '2012',
    details: {
      description:
        'Auggie has a face that makes people stare, and he is starting school for the first time at ten.',
      subjects: ['Friendship', 'Family', 'Growing up'],
      language: 'eng',
    },
  },
  {
    title: "Charlotte's Web",
    author: 'E.B. White',
    gender: 'Animals',
    year: '1952',
    details: {
      description:
        'A young pig learns what farms do with pigs. His only hope is a spider who can spell.',
      subjects: ['Friendship', 'Farms'],
      language: 'eng',
    },
  },
  {
    title: 'Coraline',
    author: 'Neil Gaiman',
    gender: 'Fantasy',
    year: '2002',
    details: {
      description:
        'Behind a locked door is a better home, with a better mother. She would only like to sew buttons over your eyes.',
      subjects: ['Spooky', 'Family', 'Cats'],
      language: 'eng',
    },
  },
  {
    title: 'A Wizard of Earthsea',
    author: 'Ursula K. Le Guin',
    gender: 'Fantasy',
    year: '1968',
    details: {
      description:
        'A proud young wizard shows off, and lets loose a shadow that follows him across the sea.',
      subjects: ['Magic', 'Dragons', 'Quests'],
      language: 'eng',
    },
  },
  {
    title: 'Pippi Longstocking',
    author: 'Astrid Lindgren',
    gender: 'Humour',
    year: '1945',
    details: {
      description:
        'She lives with a horse and a monkey, has a bag of gold, and nobody tells her when to go to bed.',
      subjects: ['Friendship', 'Adventure'],
      language: 'eng',
    },
  },
  {
    title: 'The Secret Garden',
    author: 'Frances Hodgson Burnett',
    gender: 'Classic',
    year: '1911',
    details: {
      description:
        'A cross, lonely girl finds a key to a garden that has been shut for ten years. At night, someone in the house is crying.',
      subjects: ['Friendship', 'Nature', 'Mystery'],
      language: 'eng',
    },
  },
  {
    title: 'Treasure Island',
    author: 'Robert Louis Stevenson',
    gender: 'Adventure',
    year: '1883',
    details: {
      description:
        "Jim finds a map in a dead sailor's chest. The ship's cook is very friendly, and very interested.",
      subjects: ['Pirates', 'The sea', 'Classic'],
      language: 'eng',
    },
  },
  {
    title: 'Anne of Green Gables',
    author: 'L.M. Montgomery',
    gender: 'Classic',
    year: '1908',
    details: {
      description:
        'They asked the orphanage for a boy to help on the farm. They got Anne, who never stops talking.',
      subjects: ['Family', 'Growing up', 'Farms'],
      language: 'eng',
    },
  },
  {
    title: 'The Wind in the Willows',
    author: 'Kenneth Grahame',
    gender: 'Animals',
    year: '1908',
    details: {
      description:
        'Mole and Rat would be content with a boat and a picnic, if only Toad had never seen a motor car.',
      subjects: ['Friendship', 'Nature', 'Classic'],
      language: 'eng',
    },
  },
  {
    title: "Alice's Adventures in Wonderland",
    author: 'Lewis Carroll',
    gender: 'Fantasy',
    year: '1865',
    details: {
      description:
        'Alice follows a rabbit down a hole, to a place where everybody argues and nobody makes sense.',
      subjects: ['Classic', 'Humour', 'Cats'],
      language: 'eng',
    },
  },
  {
    title: 'Le Petit Prince',
    author: 'Antoine de Saint-Exupéry',
    gender: 'Fable',
    year: '1943',
    details: {
      description:
        'A pilot stranded in the desert meets a boy from a very small planet, who misses a rose. In French.',
      subjects: ['Friendship', 'Space'],
      language: 'fre',
    },
  },
  {
    title: 'Momo',
    author: 'Michael Ende',
    gender: 'Fantasy',
    year: '1973',
    details: {
      description:
        'Grey men are talking a whole city into saving time. Only a girl who knows how to listen sees where it goes.',
      subjects: ['Time', 'Friendship'],
      language: 'eng',
    },
  },
  {
    title: 'Emil and the Detectives',
    author: 'Erich Kästner',
    gender: 'Mystery',
    year: '1929',
    details: {
      description:
        'Robbed on the train to Berlin, Emil follows the thief, and every child in the street wants to help.',
      subjects: ['Detectives', 'Friendship'],
      language: 'eng',
    },
  },
  {
    title: 'Finn Family Moomintroll',
    author: 'Tove Jansson',
    gender: 'Fantasy',
    year: '1948',
    details: {
      description:
        'The Moomins wake in spring and find a tall black hat. Nothing that goes into it comes out the same.',
      subjects: ['Magic', 'Family'],
      language: 'eng',
    },
  },
  {
    title: 'A Wrinkle in Time',
    author: "Madeleine L'Engle",
    gender: 'Science Fiction',
    year: '1962',
    details: {
      description:
        "Meg's father vanished during an experiment. Three odd old ladies know a short cut across the universe.",
      subjects: ['Space', 'Time', 'Family'],
      language: 'eng',
    },
  },
  {
    title: 'The Giver',
    author: 'Lois Lowry',
    gender: 'Science Fiction',
    year: '1993',
    details: {
      description:
        "In Jonas's town nobody is hungry, hurt or sad. At twelve he is chosen to learn what that has cost.",
      subjects: ['The future', 'Growing up'],
      language: 'eng',
    },
  },
  {
    title: 'War Horse',
    author: 'Michael Morpurgo',
    gender: 'Historical',
    year: '1982',
    details: {
      description:
        'Sold from a Devon farm to the army, a horse sees the First World War from both sides of the wire.',
      subjects: ['Animals', 'War', 'Friendship'],
      language: 'eng',
    },
  },
  {
    title: 'Northern Lights',
    author: 'Philip Pullman',
    gender: 'Fantasy',
    year: '1995',
    details: {
      description:
        'Children are disappearing from Oxford. Lyra goes north after them, with an armoured bear and a dial that tells the truth.',
      subjects: ['Quests', 'Adventure', 'Magic'],
      language: 'eng',
      series: 'His Dark Materials',
      volume: '1',
    },
  },
  {
    title: 'Hatchet',
    author: 'Gary Paulsen',
    gender: 'Adventure',
    year: '1987',
    details: {
      description:
        'The plane is at the bottom of a lake, and nobody knows where Brian is. He has the clothes he wears, and a hatchet.',
      subjects: ['Survival', 'Nature'],
      language: 'eng',
    },
  },
  {
    title: 'Esperanza Rising',
    author: 'Pam Muñoz Ryan',
    gender: 'Historical',
    year: '2000',
    details: {
      description:
        "A rancher's daughter loses everything in a night, and has to learn to work in the fields of California.",
      subjects: ['Family', 'Growing up'],
      language: 'eng',
    },
  },
  {
    title: 'Brown Girl Dreaming',
    author: 'Jacqueline Woodson',
    gender: 'Poetry',
    year: '2014',
    details: {
      description:
        'A childhood between South Carolina and New York in the 1960s, told in poems by a girl who wants to write.',
      subjects: ['Family', 'Growing up', 'True stories'],
      language: 'eng',
    },
  },
  {
    title: 'The Phantom Tollbooth',
    author: 'Norton Juster',
    gender: 'Fantasy',
    year: '1961',
    details: {
      description:
        'Bored Milo drives a toy car into a land where words are sold at market and numbers are dug from mines.',
      subjects: ['Humour', 'Quests'],
      language: 'eng',
    },
  },
  {
    title: 'Black Beauty',
    author: 'Anna Sewell',
    gender: 'Animals',
    year: '1877',
    details: {
      description:
        'A horse tells of his owners, the kind and the careless, from a country meadow to the cabs of London.',
      subjects: ['Classic', 'Friendship'],
      language: 'eng',
    },
  },
  {
    title: 'Heidi',
    author: 'Johanna Spyri',
    gender: 'Classic',
    year: '1881',
    details: {
      description:
        'Heidi is happy with goats and a gruff grandfather in the Alps, until she is sent to the city.',
      subjects: ['Nature', 'Family'],
      language: 'eng',
    },
  },
  {
    title: 'Around the World in Eighty Days',
    author: 'Jules Verne',
    gender: 'Adventure',
    year: '1872',
    details: {
      description:
        'A very punctual man bets his fortune on a timetable. A detective is close behind.',
      subjects: ['Classic', 'Time', 'Detectives'],
      language: 'eng',
    },
  },
  {
    title: 'The Way Things Work',
    author: 'David Macaulay',
    gender: 'Science',
    year: '1988',
    details: {
      description:
        'Levers, zips, engines and lasers, taken apart in drawings with the help of a patient mammoth.',
      subjects: ['Machines', 'Inventions'],
      language: 'eng',
    },
  },
  {
    title: 'A Little History of the World',
    author: 'E.H. Gombrich',
    gender: 'History',
    year: '1936',
    details: {
      description:
        'From the first fire to the last century, told as one long story by a friendly voice.',
      subjects: ['True stories', 'War'],
      language: 'eng',
    },
  },
  {
    title: 'The Subtle Knife',
    author: 'Philip Pullman',
    gender: 'Fantasy',
    year: '1997',
    details: {
      description:
        'Will is on the run when he finds a window in the air, and beyond it a city with no grown-ups.',
      subjects: ['Quests', 'Adventure', 'Magic'],
      language: 'eng',
      series: 'His Dark Materials',
      volume: '2',
    },
  },
  {
    title: 'The Amber Spyglass',
    author: 'Philip Pullman',
    gender: 'Fantasy',
    year: '2000',
    details: {
      description: 'To keep a promise, Lyra and Will go where nobody living has been.',
      subjects: ['Quests', 'War', 'Magic'],
      language: 'eng',
      series: 'His Dark Materials',
      volume: '3',
    },
  },
  {
    title: "Harry Potter and the Philosopher's Stone",
    author: 'J.K. Rowling',
    gender: 'Fantasy',
    year: '1997',
    details: {
      description:
        'The letters keep coming, however hard his uncle tries to stop them. Harry has a place at a school for wizards.',
      subjects: ['Magic', 'School', 'Friendship'],
      language: 'eng',
      series: 'Harry Potter',
      volume: '1',
    },
  },
  {
    title: 'Harry Potter and the Chamber of Secrets',
    author: 'J.K. Rowling',
    gender: 'Fantasy',
    year: '1998',
    details: {
      description:
        'Something is moving through the walls of the school, and only Harry can hear it.',
      subjects: ['Magic', 'School', 'Mystery'],
      language: 'eng',
      series: 'Harry Potter',
      volume: '2',
    },
  },
  {
    title: 'Harry Potter and the Prisoner of Azkaban',
    author: 'J.K. Rowling',
    gender: 'Fantasy',
    year: '1999',
    details: {
      description:
        "A killer has escaped from the wizards' prison. The guards sent after him are more frightening than he is.",
      subjects: ['Magic', 'School', 'Time'],
      language: 'eng',
      series: 'Harry Potter',
      volume: '3',
    },
  },
  {
    title: 'The Lion, the Witch and the Wardrobe',
    author: 'C.S. Lewis',
    gender: 'Fantasy',
    year: '1950',
    details: {
      description: 'Behind the fur coats is a wood where it has been winter for a hundred years.',
      subjects: ['Magic', 'Family', 'Classic'],
      language: 'eng',
      series: 'The Chronicles of Narnia',
      volume: '1',
    },
  },
  {
    title: 'Prince Caspian',
    author: 'C.S. Lewis',
    gender: 'Fantasy',
    year: '1951',
    details: {
      description:
        'A horn calls the four children back. A year has passed for them, and their castle is a ruin.',
      subjects: ['Magic', 'War', 'Classic'],
      language: 'eng',
      series: 'The Chronicles of Narnia',
      volume: '2',
    },
  },
  {
    title: 'The Lightning Thief',
    author: 'Rick Riordan',
    gender: 'Adventure',
    year: '2005',
    details: {
      description:
        'Percy has been expelled again, his maths teacher is a monster, and Zeus thinks he is a thief.',
      subjects: ['Myths', 'Quests', 'Humour'],
      language: 'eng',
      series: 'Percy Jackson and the Olympians',
      volume: '1',
    },
  },
  {
    title: 'The Sea of Monsters',
    author: 'Rick Riordan',
    gender: 'Adventure',
    year: '2006',
    details: {
      description:
        'The tree that guards the camp is dying, and the cure lies in the cave of a Cyclops.',
      subjects: ['Myths', 'The sea', 'Humour'],
      language: 'eng',
      series: 'Percy Jackson and the Olympians',
      volume: '2',
    },
  },
  {
    title: 'The Hunger Games',
    author: 'Suzanne Collins',
    gender: 'Science Fiction',
    year: '2008',
    details: {
      description:
        "Katniss takes her sister's place in a televised fight that only one can survive.",
      subjects: ['The future', 'Survival'],
      language: 'eng',
      series: 'The Hunger Games',
      volume: '1',
    },
  },
  {
    title: 'Catching Fire',
    author: 'Suzanne Collins',
    gender: 'Science Fiction',
    year: '2009',
    details: {
      description: 'She has won, and people have begun to hope. The president cannot allow that.',
      subjects: ['The future', 'Survival', 'War'],
      language: 'eng',
      series: 'The Hunger Games',
      volume: '2',
    },
  },
  {
    title: 'The BFG',
    author: 'Roald Dahl',
    gender: 'Humour',
    year: '1982',
    details: {
      description:
        'Sophie is snatched from her bed by a giant. Luckily he is the only one who does not eat children.',
      subjects: ['Friendship', 'Magic'],
      language: 'eng',
    },
  },
  {
    title: 'Fantastic Mr Fox',
    author: 'Roald Dahl',
    gender: 'Humour',
    year: '1970',
    details: {
      description:
        'Three farmers wait at the foxhole with guns. The fox has thought of another direction.',
      subjects: ['Animals', 'Farms', 'Family'],
      language: 'eng',
    },
  },
  {
    title: 'The Graveyard Book',
    author: 'Neil Gaiman',
    gender: 'Fantasy',
    year: '2008',
    details: {
      description: 'Bod is brought up by ghosts, and is safe so long as he stays inside the gates.',
      subjects: ['Spooky', 'Growing up'],
      language: 'eng',
    },
  },
  {
    title: "Howl's Moving Castle",
    author: 'Diana Wynne Jones',
    gender: 'Fantasy',
    year: '1986',
    details: {
      description:
        'Turned into an old woman, Sophie finds she can say what she likes, and moves in with a vain wizard.',
      subjects: ['Magic', 'Humour'],
      language: 'eng',
    },
  },
  {
    title: 'How to Train Your Dragon',
    author: 'Cressida Cowell',
    gender: 'Humour',
    year: '2003',
    details: {
      description:
        "A Viking chief's son needs a terrifying dragon. The one he catches is tiny, lazy and has no teeth.",
      subjects: ['Dragons', 'Adventure'],
      language: 'eng',
    },
  },
  {
    title: 'The Wild Robot',
    author: 'Peter Brown',
    gender: 'Science Fiction',
    year: '2016',
    details: {
      description:
        'A robot washes up on an island, and learns from the animals how to stay alive. Then an egg hatches.',
      subjects: ['Machines', 'Animals', 'Survival'],
      language: 'eng',
    },
  },
  {
    title: 'The Explorer',
    author: 'Katherine Rundell',
    gender: 'Adventure',
    year: '2017',
    details: {
      description:
        'Four children crash in the Amazon, and find signs that someone has been there before them.',
      subjects: ['Survival', 'Nature', 'Friendship'],
      language: 'eng',
    },
  },
  {
    title: 'Murder Most Unladylike',
    author: 'Robin Stevens',
    gender: 'Mystery',
    year: '2014',
    details: {
      description:
        'Hazel finds the science mistress dead in the gym. Five minutes later, the body is gone.',
      subjects: ['Detectives', 'School'],
      language: 'eng',
    },
  },
  {
    title: 'The London Eye Mystery',
    author: 'Siobhan Dowd',
    gender: 'Mystery',
    year: '2007',
    details: {
      description:
        'Their cousin got into a sealed pod on the big wheel. When it came down, he did not get out.',
      subjects: ['Detectives', 'Family'],
      language: 'eng',
    },
  },
  {
    title: 'The Hound of the Baskervilles',
    author: 'Arthur Conan Doyle',
    gender: 'Mystery',
    year: '1902',
    details: {
      description: 'A man has died of fright on the moor, beside the prints of an enormous dog.',
      subjects: ['Detectives', 'Spooky', 'Classic'],
      language: 'eng',
    },
  },
  {
    title: 'Frankenstein',
    author: 'Mary Shelley',
    gender: 'Classic',
    year: '1818',
    details: {
      description:
        'A student makes a living creature, and runs from it. The creature learns to read, and comes to find him.',
      subjects: ['Spooky', 'Inventions'],
      language: 'eng',
    },
  },
  {
    title: 'Noughts & Crosses',
    author: 'Malorie Blackman',
    gender: 'Science Fiction',
    year: '2001',
    details: {
      description:
        'Sephy and Callum have always been friends, in a country where their skin says they must not be.',
      subjects: ['Growing up', 'Friendship'],
      language: 'eng',
    },
  },
  {
    title: 'The Crossover',
    author: 'Kwame Alexander',
    gender: 'Poetry',
    year: '2014',
    details: {
      description:
        "Twin brothers rule the basketball court, until a girl and their father's health come between them.",
      subjects: ['Sport', 'Family'],
      language: 'eng',
    },
  },
  {
    title: 'New Kid',
    author: 'Jerry Craft',
    gender: 'Comics',
    year: '2019',
    details: {
      description:
        'Jordan wanted art school. He gets a grand academy where hardly anyone looks like him, and draws it all.',
      subjects: ['School', 'Friendship'],
      language: 'eng',
    },
  },
  {
    title: 'El Deafo',
    author: 'Cece Bell',
    gender: 'Comics',
    year: '2014',
    details: {
      description:
        'Her huge hearing aid picks up the teacher anywhere in the building. That is surely a superpower.',
      subjects: ['School', 'True stories'],
      language: 'eng',
    },
  },
  {
    title: 'The Arrival',
    author: 'Shaun Tan',
    gender: 'Comics',
    year: '2006',
    details: {
      description:
        'A man comes to a country where he cannot read a single sign. Nor can you: it has no words.',
      subjects: ['Family', 'Journeys'],
      language: 'eng',
    },
  },
  {
    title: 'The Boy Who Harnessed the Wind',
    author: 'William Kamkwamba',
    gender: 'Science',
    year: '2009',
    details: {
      description:
        'Out of school in a famine, a boy in Malawi builds a windmill from scrap and a library book.',
      subjects: ['True stories', 'Inventions', 'Machines'],
      language: 'eng',
    },
  },
  {
    title: 'The Very Hungry Caterpillar',
    author: 'Eric Carle',
    gender: 'Picture books',
    year: '1969',
    details: {
      description:
        'One apple on Monday is not enough. Nor are two pears on Tuesday. Where will all this eating end?',
      subjects: ['Animals', 'Food', 'Growing up'],
      language: 'eng',
    },
  },
  {
    title: 'The Book Thief',
    author: 'Markus Zusak',
    gender: 'Historical',
    year: '2005',
    details: {
      description:
        'In Nazi Germany a girl steals books, and reads them to the man hidden in her cellar.',
      subjects: ['War', 'Friendship', 'Family'],
      language: 'eng',
    },
  },
];

export const LISTS = [
  {
    name: 'Read it with the light on',
    description: 'Ghosts, shadows and things on the moor.',
    titles: [
      'Coraline',
      'The Graveyard Book',
      'The Hound of the Baskervilles',
      'Frankenstein',
      'A Wizard of Earthsea',
      'Harry Potter and the Chamber of Secrets',
      'The Giver',
    ],
  },
  {
    name: 'Could you get home?',
    description: 'No phone, no map, and nobody is coming.',
    titles: [
      'Hatchet',
      'The Explorer',
      'The Wild Robot',
      'The Hunger Games',
      'Holes',
      'Treasure Island',
      'The Arrival',
      'War Horse',
    ],
  },
];
