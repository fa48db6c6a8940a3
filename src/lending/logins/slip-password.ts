import { randomInt } from 'node:crypto';

// Plain things that a child can read and spell.
export const WORDS =
  `acorn apple apron arrow atlas badge bagel baker banjo barn basket beach bean bear bell bench berry bike bird boat book
  boot bread brick bridge broom brush bucket bunny butter cabin cake camel camp candle canoe carpet carrot castle cave
  chair chalk cherry chess circle city cliff clock cloud clover coast coat cocoa comet cookie coral corn cotton crab crane
  crayon crown cube daisy dance desk dice dolphin door dove dragon dream drum duck eagle earth echo elbow engine falcon
  farm feather fence fern field finch fish flag flute forest fork fossil fox frog garden gate gecko giant glass globe
  glove goat gold goose grape grass green guitar hammer harp hat hawk hazel hedge helmet heron hill honey horse hotel
  house igloo ink island ivy jacket jam jelly jigsaw juice jungle kayak kettle king kite kitten kiwi koala ladder lake
  lamp leaf lemon letter lily lime lion lizard magic magnet mango map maple marble meadow melon milk mint mirror moon
  moose moss mouse muffin music nest night noodle north oak ocean olive onion orange otter oven owl paint panda paper park
  parrot pasta path pearl pebble pencil penguin piano picnic pillow pilot pine pirate pizza planet plum pocket pond pony
  puddle puffin puppy puzzle quilt rabbit radio raft rain raven ribbon rice river road robin robot rocket roof rope rose
  ruby sail salad sand scarf seal seed shark sheep shell ship silver skate sky sled snail snow sock sofa song soup spoon
  spring star stone storm story sugar summer sun swan swing table tent tiger toast tomato torch tower train tree tulip
  tunnel turtle valley violin wagon walnut water wave whale wheel willow window winter wizard wolf wool yellow zebra zoo`.split(
    /\s+/,
  );

const threeOf = (pick: () => string | number | undefined) => Array.from({ length: 3 }, pick);

/** As in otter-lamp-river-482: over 32 bits, with no capital, and no 0 or 1 to take for a letter. */
export const slipPassword = (): string =>
  [...threeOf(() => WORDS[randomInt(WORDS.length)]), threeOf(() => randomInt(2, 10)).join('')].join(
    '-',
  );
