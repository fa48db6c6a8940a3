// Compares what PostgreSQL takes and gives with what TypeScript declares.
// A shape is SafeQL's: a `kind` of type, literal, union, array or object, and its `value`.
import ts from 'typescript';

const FLAGS = {
  string: ts.TypeFlags.StringLike,
  number: ts.TypeFlags.NumberLike,
  boolean: ts.TypeFlags.BooleanLike,
  null: ts.TypeFlags.Null,
};

const membersOf = (type) => (type.isUnion() ? type.types : [type]);
const isOpen = ({ flags }) => flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any);
const is = (type, name) =>
  name === 'Date' || name === 'Buffer' ? type.symbol?.name === name : type.flags & FLAGS[name];

/** Any value may be null, since the statement does not say where it may not. */
function isTaken(checker, type, shape) {
  return membersOf(checker.getBaseConstraintOfType(type) ?? type).every((member) => {
    if (member.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) return true;
    // The driver would write an array as PostgreSQL's, so JSON is passed as text.
    if (shape.kind !== 'array') return is(member, shape.value === 'any' ? 'string' : shape.value);
    const element = checker.isArrayLikeType(member) && member.getNumberIndexType();
    return element && isTaken(checker, element, shape.value);
  });
}

export const valueFaults = (checker, values, parameters) =>
  values.flatMap((node, at) => {
    const [type, { name, shape }] = [checker.getTypeAtLocation(node), parameters[at]];
    if (isTaken(checker, type, shape)) return [];
    return `${node.getText()} is ${checker.typeToString(type)}, where PostgreSQL takes ${name}`;
  });

/** Text fits a union of literals, such as a copy's states. Within JSON, a time is text. */
function columnFaults(checker, name, shape, type, isJson) {
  const { kind, value, base } = shape;
  if (isOpen(type) || value === 'any' || value === 'unknown') return [];
  if (kind === 'literal') return columnFaults(checker, name, base, type, isJson);
  if (kind === 'union')
    return value.flatMap((one) => columnFaults(checker, name, one, type, isJson));
  const members = membersOf(type);
  const array = members.find((member) => checker.isArrayType(member));
  if (kind === 'array' && array)
    return columnFaults(checker, name, value, array.getNumberIndexType(), isJson);
  const object = members.find(({ flags }) => flags & ts.TypeFlags.Object);
  if (kind === 'object' && object) return rowFaults(checker, object, value, `${name}.`);
  const given = isJson && value === 'Date' ? 'string' : value;
  if (kind === 'type' && members.some((member) => is(member, given))) return [];
  return [
    `The column ${name} can be ${kind === 'type' ? given : `an ${kind}`}, but is declared as ${checker.typeToString(type)}`,
  ];
}

/** A column that the type lacks is a fault too, since rows often become replies. */
export function rowFaults(checker, row, columns, path = '') {
  if (isOpen(row)) return [];
  const declared = new Map(
    checker.getPropertiesOfType(row).map((property) => [property.name, property]),
  );
  const faults = columns.flatMap(([name, shape]) =>
    declared.has(name)
      ? columnFaults(
          checker,
          path + name,
          shape,
          checker.getTypeOfSymbol(declared.get(name)),
          path !== '',
        )
      : `The row type lacks the column ${path}${name}`,
  );
  for (const [name, { flags }] of declared)
    if (!(flags & ts.SymbolFlags.Optional) && !columns.some(([column]) => column === name))
      faults.push(`The statement gives no column ${path}${name}`);
  return faults;
}
