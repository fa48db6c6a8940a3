// Checks each statement in src/ against the schema that the migrations make: its names, its values and its row type.
// docs/architecture.md says how to write one. It takes another tsconfig.json too.
import { relative } from 'node:path';
import ts from 'typescript';
import { Expander } from './check-sql/expand.js';
import { rowFaults, valueFaults } from './check-sql/fit.js';
import { withSchema } from './check-sql/schema.js';

const MARK = 'Unchecked SQL:';
const MOST_UNCHECKED = 15;
const TAKES_TEXT =
  /^(query|rows|Raw|select|orderBy|groupBy|where|having|add(Select|\w+By)|(and|or)(Where|Having)|\w+Join\w*)$/;
const EXEMPT = /\/migrations\/|\/database\/sql\.ts$/;
const KEEPS_NO_SQL = /\.(dto|controller)\.ts$/;

const [project = 'tsconfig.json'] = process.argv.slice(2);
const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(project, {}, ts.sys);
const program = ts.createProgram(fileNames, options);
const checker = program.getTypeChecker();

const nodes = [];
const collect = (node) => (nodes.push(node), ts.forEachChild(node, collect));
for (const name of fileNames) if (!EXEMPT.test(name)) collect(program.getSourceFile(name));

function placeOf(node) {
  const file = node.getSourceFile();
  return `${relative('', file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

const faults = new Set();
const report = (node, fault, [call] = []) =>
  faults.add(`${placeOf(node)}: ${fault}${call ? `, as called at ${placeOf(call)}` : ''}`);

const unchecked = new Set();
function demandMark(node, why) {
  const { text } = node.getSourceFile();
  const isMarked = (one) => text.slice(one.pos, one.getStart()).includes(MARK);
  if (ts.findAncestor(node, (one) => !ts.isSourceFile(one) && isMarked(one))) unchecked.add(node);
  else report(node, `${why}. Write it with the sql tag, or give the reason after "// ${MARK}"`);
}

/** A call that hands SQL to the driver or to TypeORM as text. */
function goesRoundTheTag(node) {
  if (ts.isTaggedTemplateExpression(node)) return node.tag.name?.text === 'sql';
  if (!ts.isCallExpression(node)) return false;
  const { text: name } = node.expression.name ?? node.expression;
  if (!TAKES_TEXT.test(name)) return false;
  if (name === 'query' || name === 'Raw') return true;
  const [first] = node.arguments;
  return (
    first && checker.isTypeAssignableTo(checker.getTypeAtLocation(first), checker.getStringType())
  );
}

const expander = new Expander(checker, nodes);
const statements = new Map();
for (const node of nodes) {
  const made = ts.isTaggedTemplateExpression(node) && checker.getTypeAtLocation(node).symbol?.name;
  const isStatement = made === 'Statement';
  const isRaw = !isStatement && goesRoundTheTag(node);
  if (
    (isStatement || isRaw || made === 'Fragment') &&
    KEEPS_NO_SQL.test(node.getSourceFile().fileName)
  )
    report(node, 'SQL belongs in no DTO or controller');
  if (isRaw) demandMark(node, 'This SQL is not checked');
  if (!isStatement) continue;
  const variants = expander.variantsOf(node);
  for (const { opaque, calls } of variants)
    if (opaque) demandMark(calls.at(-1) ?? node, `The text of ${opaque} cannot be worked out`);
  const known = variants.filter(({ opaque }) => !opaque);
  if (known.length > 0) statements.set(node, known);
}

await withSchema(async (schema) => {
  await schema.makeTemporaryTables([...statements.values()].flat());
  for (const [node, variants] of statements) {
    for (const { text, values, row, calls } of variants) {
      try {
        const { parameters, columns } = await schema.describe(text);
        for (const fault of [
          ...valueFaults(checker, values, parameters),
          ...rowFaults(checker, row, columns),
        ])
          report(node, fault, calls);
      } catch (error) {
        report(node, error.message, calls);
      }
    }
  }
});

if (unchecked.size > MOST_UNCHECKED)
  faults.add(`At most ${MOST_UNCHECKED} statements may be unchecked`);
for (const fault of faults) console.log(fault);
console.log(`SQL: ${statements.size} statements checked, ${unchecked.size} marked as unchecked`);
process.exitCode = faults.size > 0 ? 1 : 0;
