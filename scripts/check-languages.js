// Lists what a file in languages/ lacks or has too much of, and fails if there is anything. It takes another folder too.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

/** The template of a `msg` or `fail` tag, the first argument of `t`, or the plural of `count`. */
function keyNodeOf(node) {
  if (ts.isTaggedTemplateExpression(node))
    return (node.tag.text === 'msg' || node.tag.expression?.text === 'fail') && node.template;
  if (!ts.isCallExpression(node)) return undefined;
  if (node.expression.text === 'count') return node.arguments[2];
  return node.expression.text === 't' && node.arguments[0];
}

function keysIn(root) {
  const keys = new Set();
  const visit = (node) => {
    const { text, head, templateSpans = [] } = keyNodeOf(node) || {};
    const key = templateSpans.reduce(
      (start, { literal }, at) => `${start}{${at}}${literal.text}`,
      text ?? head?.text,
    );
    if (key) keys.add(key);
    ts.forEachChild(node, visit);
  };
  for (const name of readdirSync(root, { recursive: true }).sort())
    if (/(?<!\.d|\.spec)\.tsx?$/.test(name))
      visit(
        ts.createSourceFile(name, readFileSync(`${root}/${name}`, 'utf8'), ts.ScriptTarget.Latest),
      );
  return [...keys];
}

const [folder = 'languages'] = process.argv.slice(2);
const wanted = { service: keysIn('src'), pages: keysIn('web/src') };

const placeholdersIn = (text) => [...new Set(text.match(/\{\d/g))].sort().join();

function* faultsIn(texts, english, tag) {
  // A key of punctuation alone needs no translation, but may have one.
  for (const text of english)
    if (/\p{L}/u.test(text) && !Object.hasOwn(texts, text)) yield ['Missing', text];
  for (const [text, translation] of Object.entries(texts)) {
    if (!english.includes(text)) yield ['Unused', text];
    const isPlural = typeof translation !== 'string';
    const forms = isPlural ? Object.values(translation) : [translation];
    if (forms.some((form) => !form || placeholdersIn(form) !== placeholdersIn(text)))
      yield ['Other placeholders', text];
    const needed = [1, 2, 5].map((number) => new Intl.PluralRules(tag).select(number));
    if (isPlural && ['other', ...needed].some((form) => !translation[form]))
      yield ['Missing plural', text];
  }
}

for (const file of readdirSync(folder)) {
  const language = JSON.parse(readFileSync(`${folder}/${file}`, 'utf8'));
  for (const [part, english] of Object.entries(wanted)) {
    for (const [fault, text] of faultsIn(
      language[part] ?? {},
      english,
      file.replace('.json', ''),
    )) {
      console.log(`${file}, ${part}: ${fault}: ${JSON.stringify(text)}`);
      process.exitCode = 1;
    }
  }
}
