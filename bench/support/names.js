// Made-up names, some far commoner than others, as in any school.
const SOUNDS =
  `a al an ar be bri ca da del el en fa ga har i is ja ke la li lo ma mi mor na ne o pa ra ri ro sa son ta ter u va wen ya zo`.split(
    ' ',
  );

/** The same for a number each time. */
function word(number, sounds) {
  const text = Array.from(
    { length: sounds },
    (_, at) => SOUNDS[Math.floor((number * 7919 + 13) / SOUNDS.length ** at) % SOUNDS.length],
  ).join('');
  return text[0].toUpperCase() + text.slice(1);
}

/** From 0, and more often low. */
const skewed = (seed, count) =>
  Math.floor(((Math.imul(seed + 1, 2_654_435_761) >>> 0) / 2 ** 32) ** 2 * count);

/** One of 1,000 given names, and one of 20,000 surnames, of which one in twenty has an apostrophe. */
export function nameOf(reader) {
  const surname = skewed(reader * 31 + 7, 20_000);
  return `${word(skewed(reader ** 2, 1000), 3)} ${surname % 20 === 3 ? "O'" : ''}${word(surname + 1000, 4)}`;
}
