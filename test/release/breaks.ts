const UPPER_LIMITS = ['maximum', 'maxLength', 'maxItems', 'maxProperties'];
const LOWER_LIMITS = ['minimum', 'minLength', 'minItems', 'minProperties'];
const RESTRICTIONS = [
  'pattern',
  'format',
  'enum',
  'multipleOf',
  'uniqueItems',
  'exclusiveMinimum',
  'exclusiveMaximum',
];

const entries = (object) => Object.entries(object ?? {});
const lacking = (wanted, present) => (wanted ?? []).filter((item) => !present?.includes(item));

/** A new field that is null by default changes no default. */
const withoutNulls = (value) => JSON.stringify(value, (_, part) => part ?? undefined);

/** Follows a reference, which stands in an `allOf` when it has a description or may be null. */
function resolve(document, { $ref, allOf = [], ...own }) {
  const name = $ref?.split('/').pop();
  const parts = allOf.map((part) => resolve(document, part));
  return Object.assign({ name }, document.components.schemas[name], ...parts, own);
}

function* requestBreaks(at, was, is) {
  if (was.nullable && !is.nullable) yield `${at} no longer takes null`;
  for (const field of lacking(is.required, was.required)) yield `${at}.${field} is now required`;
  for (const limit of UPPER_LIMITS)
    if (is[limit] < (was[limit] ?? Infinity)) yield `${at} has a tighter ${limit}`;
  for (const limit of LOWER_LIMITS)
    if (is[limit] > (was[limit] ?? (limit === 'minimum' ? -Infinity : 0)))
      yield `${at} has a tighter ${limit}`;
  for (const rule of RESTRICTIONS) {
    const isNew = rule === 'enum' ? !was.enum : is[rule] !== was[rule];
    if (is[rule] && isNew) yield `${at} has a new ${rule}`;
  }
  if (is.additionalProperties === false && was.additionalProperties !== false)
    yield `${at} refuses unknown fields`;
  if (was.default !== undefined && withoutNulls(is.default) !== withoutNulls(was.default))
    yield `${at} has another default`;
}

function* replyBreaks(at, was, is) {
  if (is.nullable && !was.nullable) yield `${at} may now be null`;
  if (was.format && is.format !== was.format) yield `${at} has another format`;
  if (was.enum && !is.enum) yield `${at} no longer lists its values`;
  for (const field of lacking(was.required, is.required)) yield `${at}.${field} may now be absent`;
}

/** What a program written against one OpenAPI document could trip over in a later one. */
export function breaksBetween(before, after) {
  function* schemaBreaks(at, old, current, sideBreaks) {
    if (!current) return yield `${at} is gone`;
    const [was, is] = [resolve(before, old), resolve(after, current)];
    if (was.name && is.name !== was.name) yield `${at} is no longer a ${was.name}`;
    if (is.type !== was.type) yield `${at} has another type`;
    if (is.enum) for (const value of lacking(was.enum, is.enum)) yield `${at} lost ${value}`;
    yield* sideBreaks(at, was, is);
    for (const [field, schema] of entries(was.properties))
      yield* schemaBreaks(`${at}.${field}`, schema, is.properties?.[field], sideBreaks);
    for (const [index, schema] of entries(was.oneOf))
      yield* schemaBreaks(`${at}|${index}`, schema, is.oneOf?.[index], sideBreaks);
    for (const part of ['items', 'additionalProperties'])
      if (typeof was[part] === 'object')
        yield* schemaBreaks(`${at}[]`, was[part], is[part], sideBreaks);
  }

  function* contentBreaks(at, was, is, sideBreaks) {
    for (const [type, { schema }] of entries(was?.content))
      yield* schemaBreaks(`${at} ${type}`, schema, is?.content?.[type]?.schema, sideBreaks);
  }

  function* operationBreaks(at, was, is) {
    if (!is) return yield `${at} is gone`;
    if (is.operationId !== was.operationId) yield `${at} has another operationId`;
    // Generated clients name their classes after the tags.
    for (const tag of lacking(was.tags, is.tags)) yield `${at} lost the tag ${tag}`;
    const schemesOf = ({ security }) =>
      security?.length ? security.map((way) => Object.keys(way).join() || 'nothing') : ['nothing'];
    for (const scheme of lacking(schemesOf(was), schemesOf(is)))
      yield `${at} no longer takes ${scheme} as a credential`;

    const find = ({ parameters }, { name, in: place }) =>
      parameters?.find((other) => other.name === name && other.in === place);
    for (const old of was.parameters ?? [])
      yield* schemaBreaks(`${at} ${old.name}`, old.schema, find(is, old)?.schema, requestBreaks);
    for (const current of is.parameters ?? [])
      if (current.required && !find(was, current)?.required)
        yield `${at} ${current.name} is now required`;

    if (is.requestBody?.required && !was.requestBody?.required) yield `${at} now needs a body`;
    yield* contentBreaks(`${at} body`, was.requestBody, is.requestBody, requestBreaks);
    for (const [status, reply] of entries(was.responses)) {
      if (!is.responses[status]) yield `${at} ${status} is gone`;
      else yield* contentBreaks(`${at} ${status}`, reply, is.responses[status], replyBreaks);
    }
  }

  return [
    ...entries(before.components).flatMap(([kind, named]) =>
      lacking(Object.keys(named), Object.keys(after.components[kind] ?? {})).map(
        (name) => `${kind}.${name} is gone`,
      ),
    ),
    ...entries(before.paths).flatMap(([path, operations]) =>
      entries(operations).flatMap(([method, was]) => [
        ...operationBreaks(`${method} ${path}`, was, after.paths[path]?.[method]),
      ]),
    ),
  ];
}
