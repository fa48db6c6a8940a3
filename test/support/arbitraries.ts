import fc from 'fast-check';

const AWKWARD_TEXT = [
  ...['', ' ', '\0', 'a\0b', '\ud800', '%', '_', '\\', "'", '"', '\r\n', '😀', 'İ', '-1', '1e9'],
  ...['__proto__', 'constructor', 'null', '0000-00-00', '2023-02-29', '9'.repeat(30), '=1+1'],
];

const junk = fc.oneof(
  fc.constantFrom(...AWKWARD_TEXT, 'x'.repeat(3000), 2 ** 31, -1, 0.5, 1e308, null, [], [[]], {}),
  fc.jsonValue({ maxDepth: 2 }),
);

const orKnown = (drawn, value) =>
  value ? fc.oneof(drawn, { arbitrary: fc.constant(value), weight: 3 }) : drawn;

/** `known` holds, by field or parameter name, values that exist, so that requests get past the look-up. */
function valid(given, { resolve }, known) {
  const schema = resolve(given.allOf?.[0] ?? given);
  const example = schema.example === undefined ? [] : [fc.constant(schema.example)];
  const draw = (inner) => valid(inner, { resolve }, known);
  const anyOf = (...choices) => fc.oneof(...example, ...example, ...choices);
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.type === 'object' && !schema.properties)
    return anyOf(fc.dictionary(fc.string(), draw(schema.additionalProperties), { maxKeys: 3 }));
  if (schema.type === 'object') {
    const fields = Object.entries(schema.properties).map(([name, inner]) => [
      name,
      orKnown(draw(inner), known[name]),
    ]);
    return fc.record(Object.fromEntries(fields), { requiredKeys: schema.required ?? [] });
  }
  if (schema.type === 'array') return anyOf(fc.array(draw(schema.items), { maxLength: 3 }));
  if (schema.type === 'boolean') return fc.boolean();
  if (schema.type === 'integer')
    return anyOf(fc.integer({ min: schema.minimum, max: schema.maximum }));
  if (schema.type === 'number')
    return anyOf(fc.double({ min: schema.minimum, max: schema.maximum, noNaN: true }));
  if (schema.format === 'uuid') return fc.uuid();
  if (schema.format === 'date')
    return anyOf(fc.nat(20_000).map((days) => new Date(days * 86_400_000).toJSON().slice(0, 10)));
  if (schema.format === 'email') return anyOf(fc.emailAddress());
  if (schema.pattern) return anyOf(fc.stringMatching(new RegExp(schema.pattern)));
  const length = { minLength: schema.minLength, maxLength: schema.maxLength };
  return anyOf(fc.string({ ...length, unit: 'binary' }), fc.stringMatching(/^[a-z]{8,12}$/));
}

/** Valid, or with one field spoilt, or junk as a whole. */
function validOrNot(schema, openapi, known) {
  const good = valid(schema, openapi, known);
  const fields = Object.keys(openapi.resolve(schema).properties ?? {});
  if (fields.length === 0) return fc.oneof(good, good, good, junk);
  const spoilt = fc
    .tuple(good, fc.constantFrom(...fields), junk)
    .map(([body, field, value]) => ({ ...body, [field]: value }));
  return fc.oneof(good, good, spoilt, spoilt, junk);
}

const inUrl = (value) =>
  encodeURIComponent((typeof value === 'string' ? value : JSON.stringify(value)).toWellFormed());

const HEADINGS = {
  '/api/v1/copies/import': 'Title,Barcode,Price,Copies,Status',
  '/api/v1/readers/import': 'Name,Card,Class,Email,Expires',
  '/api/v1/loans/import': 'Barcode,Card,Due,Issued,Status',
};

const tableUnder = (headings = 'Title,Author,ISBN,Year,Pages') =>
  fc
    .array(fc.array(fc.oneof(junk, fc.string({ unit: 'binary' })), { maxLength: 5 }))
    .map((rows) => `${headings}\n${rows.map((row) => row.join()).join('\n')}`);

function bodyFor({ requestBody, path }, openapi, known) {
  if (!requestBody) return fc.constant(undefined);
  const json = requestBody.content['application/json'];
  if (requestBody.content['image/png'])
    return fc.nat(2 * known.picture.length).map((length) => known.picture.subarray(0, length));
  const table = tableUnder(HEADINGS[path]);
  if (!json) return fc.oneof(table, table, fc.uint8Array().map(Buffer.from));
  return validOrNot(json.schema, openapi, known).map((body) => JSON.stringify(body));
}

/** Requests for one operation of the OpenAPI document. */
export function requestsFor(operation, openapi, known) {
  const { parameters = [] } = operation;
  const values = parameters.map(({ name, schema, required }) => {
    const value = orKnown(validOrNot(schema, openapi, known), known[name]).map(inUrl);
    // An empty segment would make it another route.
    if (required) return value.filter(Boolean);
    // Among many parameters, one that is refused would hide all the others.
    return fc.oneof(
      { arbitrary: fc.constant(null), weight: Math.ceil(parameters.length / 4) },
      { arbitrary: value, weight: 1 },
    );
  });
  const url = fc.tuple(...values).map((drawn) => {
    let path = `${operation.path}?`;
    for (const [at, { name, in: place }] of parameters.entries()) {
      if (place === 'path') path = path.replace(`{${name}}`, () => drawn[at]);
      else if (drawn[at] !== null) path += `${name}=${drawn[at]}&`;
    }
    return path;
  });
  return fc.record({ url, body: bodyFor(operation, openapi, known) });
}
