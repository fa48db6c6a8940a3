// Works out the text of a statement from the source, by following its fragments to where they are written.
import { createRequire } from 'node:module';
import ts from 'typescript';

/** The source alone does not tell what this expression is. */
class Opaque extends Error {
  constructor(node) {
    super(node.getText().split('\n')[0]);
  }
}

/** The answer depends on how this function is called. */
class NeedsCaller {
  constructor(fn) {
    this.fn = fn;
  }
}

const ABSENT = ['undefined', 'null', 'false', "''"];
const WRAPPERS = [
  ts.isParenthesizedExpression,
  ts.isAwaitExpression,
  ts.isAsExpression,
  ts.isSatisfiesExpression,
];
const isOperator = (node, kind) => ts.isBinaryExpression(node) && node.operatorToken.kind === kind;
const membersOf = (type) => (type.isUnion() ? type.types : [type]);

function returnsOf({ body }) {
  if (!ts.isBlock(body)) return [body];
  const found = [];
  const visit = (node) => {
    if (ts.isReturnStatement(node)) found.push(node.expression);
    else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  visit(body);
  return found;
}

/** For an exported constant that is computed, such as a list of columns. */
function textInBuild(declaration) {
  const isExported = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
  if (!isExported) return undefined;
  const file = declaration
    .getSourceFile()
    .fileName.replace(/^(.*\/)?src\/(.*)\.ts$/, '../../dist/$2.js');
  return createRequire(import.meta.url)(file)[declaration.name.text].write([]);
}

/**
 * An expression travels with its `scope`, which maps each function around it to that call's arguments.
 * Each branch, and each call of a function that is given fragments, makes a variant of the statement.
 */
export class Expander {
  constructor(checker, nodes) {
    this.checker = checker;
    this.calls = nodes.filter(ts.isCallExpression).map((call) => [this.functionOf(call), call]);
  }

  /** Each has its `text`, the expressions of its `values`, its `row` type, and the `calls` that lead to it. Or it says what is `opaque`. */
  variantsOf(statement) {
    const variants = [];
    const queue = [{ callers: new Map(), choices: new Map(), tried: new Set() }];
    for (const { callers, choices, tried } of queue) {
      Object.assign(this, { statement, callers, choices, forks: new Map(), values: [] });
      try {
        const text = this.textOf({ node: statement, scope: new Map() });
        variants.push({
          text,
          values: this.values,
          row: this.rowOf(statement),
          calls: [...callers.values()],
        });
      } catch (error) {
        if (error instanceof Opaque) {
          variants.push({ opaque: error.message, calls: [...callers.values()] });
          continue;
        }
        if (!(error instanceof NeedsCaller)) throw error;
        const calls = this.calls.filter(([fn]) => fn === error.fn);
        if (calls.length === 0) variants.push({ opaque: 'an argument', calls: [] });
        for (const call of calls)
          queue.push({ callers: new Map([...callers, call]), choices, tried: new Set(tried) });
        continue;
      }
      for (const [fork, count] of this.forks) {
        if (tried.has(fork)) continue;
        tried.add(fork);
        for (let at = 1; at < count; at++)
          queue.push({ callers, choices: new Map([...choices, [fork, at]]), tried });
      }
    }
    return variants;
  }

  choose(fork, options) {
    this.forks.set(fork, options.length);
    return options[this.choices.get(fork) ?? 0];
  }

  callerOf(fn) {
    if (!this.callers.has(fn)) throw new NeedsCaller(fn);
    return this.callers.get(fn);
  }

  declarationOf(node) {
    const { checker } = this;
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    const isImported = symbol?.flags & ts.SymbolFlags.Alias;
    return (isImported ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  }

  functionOf({ expression }) {
    const declaration = this.declarationOf(expression.name ?? expression);
    return [declaration, declaration?.initializer].find((node) => node?.body);
  }

  rowOf(statement) {
    let [row] = this.checker.getTypeArguments(this.checker.getTypeAtLocation(statement));
    while (row.isTypeParameter()) {
      const [declaration] = row.symbol.declarations;
      const fn = declaration.parent;
      const signature = this.checker.getResolvedSignature(this.callerOf(fn));
      row =
        this.checker.getTypeArgumentsForResolvedSignature(signature)[
          fn.typeParameters.indexOf(declaration)
        ];
    }
    return row;
  }

  /** What a variable, a parameter or a part of one stands for. */
  valueOf(declaration, scope) {
    const { parent, initializer } = declaration;
    if (ts.isBindingElement(declaration)) {
      const whole = this.valueOf(parent.parent, scope);
      if (ts.isArrayBindingPattern(parent))
        return this.elementsOf(whole)[parent.elements.indexOf(declaration)];
      return this.propertyOf(whole, (declaration.propertyName ?? declaration.name).text);
    }
    if (ts.isParameter(declaration)) {
      const given =
        scope.get(parent) ??
        this.callerOf(parent).arguments.map((node) => ({ node, scope: new Map() }));
      const value = given[parent.parameters.indexOf(declaration)] ?? { node: initializer, scope };
      if (value.node) return value;
    } else if (ts.isForOfStatement(parent.parent)) {
      return this.choose(declaration, this.elementsOf({ node: parent.parent.expression, scope }));
    } else if (
      initializer &&
      ts.isVariableDeclaration(declaration) &&
      ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const
    ) {
      return { node: initializer, scope };
    }
    throw new Opaque(declaration);
  }

  propertyOf(whole, name) {
    const { node, scope } = this.follow(whole);
    const property = node.properties?.findLast((one) => one.name?.text === name);
    if (!property) throw new Opaque(node);
    return { node: property.initializer ?? property.name, scope };
  }

  /** One step toward where a value is written, or nothing if it is written here. */
  stepFrom({ node, scope }) {
    if (WRAPPERS.some((is) => is(node))) return { node: node.expression, scope };
    if (isOperator(node, ts.SyntaxKind.AmpersandAmpersandToken)) return { node: node.right, scope };
    if (ts.isConditionalExpression(node))
      return { node: this.choose(node, [node.whenTrue, node.whenFalse]), scope };
    if (ts.isPropertyAccessExpression(node))
      return this.propertyOf({ node: node.expression, scope }, node.name.text);
    if (ts.isElementAccessExpression(node))
      return this.propertyOf(
        { node: node.expression, scope },
        this.literalOf({ node: node.argumentExpression, scope }),
      );
    const declaration = ts.isIdentifier(node) && this.declarationOf(node);
    if (declaration) return this.valueOf(declaration, scope);
    const fn = ts.isCallExpression(node) && this.functionOf(node);
    if (!fn || fn.getSourceFile().fileName.endsWith('/database/sql.ts')) return undefined;
    return this.resultOf(
      fn,
      node.arguments.map((argument) => ({ node: argument, scope })),
      scope,
    );
  }

  resultOf(fn, given, scope) {
    return { node: this.choose(fn, returnsOf(fn)), scope: new Map([...scope, [fn, given]]) };
  }

  follow(value) {
    if (!value.node) throw new Opaque(this.statement);
    const next = this.stepFrom(value);
    return next ? this.follow(next) : value;
  }

  elementsOf(list) {
    const { node, scope } = this.follow(list);
    if (ts.isArrayLiteralExpression(node))
      return this.spread([...node.elements, ...this.addedTo(node.parent)], scope);
    const method = ts.isCallExpression(node) && node.expression.name?.text;
    if (method !== 'filter' && method !== 'map') throw new Opaque(node);
    const source = { node: node.expression.expression, scope };
    if (method === 'filter') return this.elementsOf(source);
    let items;
    try {
      items = this.elementsOf(source);
    } catch (error) {
      const isCallback =
        error instanceof NeedsCaller && !this.calls.some(([fn]) => fn === error.fn);
      if (!(error instanceof Opaque) && !isCallback) throw error;
      // One stands for all, so long as it is used as a value alone.
      items = [{}];
    }
    const fn = this.functionOf({ expression: node.arguments[0] }) ?? node.arguments[0];
    return items.map((item) => this.resultOf(fn, [item], scope));
  }

  addedTo(variable) {
    return this.calls.flatMap(([, { expression, arguments: added }]) =>
      ['push', 'unshift'].includes(expression.name?.text) &&
      this.declarationOf(expression.expression) === variable
        ? [...added]
        : [],
    );
  }

  spread(elements, scope) {
    return elements.flatMap((node) =>
      ts.isSpreadElement(node)
        ? this.elementsOf({ node: node.expression, scope })
        : { node, scope },
    );
  }

  textOf(value) {
    const { node, scope } = value;
    const next = this.stepFrom(value);
    if (next) {
      try {
        return this.textOf(next);
      } catch (error) {
        const built =
          error instanceof Opaque && ts.isIdentifier(node) && textInBuild(this.declarationOf(node));
        if (!built) throw error;
        return built;
      }
    }
    if (ts.isTaggedTemplateExpression(node)) {
      const { text, head, templateSpans = [] } = node.template;
      const parts = templateSpans.map(
        ({ expression, literal }) => this.partOf({ node: expression, scope }) + literal.text,
      );
      return (text ?? head.text) + parts.join('');
    }
    const [first, second] = node.arguments ?? [];
    const textsOf = (items) => items.map((item) => this.textOf(item));
    const isThere = (item) => !ABSENT.includes(this.follow(item).node.getText());
    switch (node.expression?.text) {
      case 'allOf':
        return textsOf(this.spread(node.arguments, scope).filter(isThere)).join(' AND ') || 'true';
      case 'joined':
        return textsOf(this.elementsOf({ node: first, scope })).join(second?.text ?? ', ');
      case 'raw':
        return this.literalOf({ node: first, scope });
      default:
        throw new Opaque(node);
    }
  }

  /** Only a number, or one of the texts that its type lists, can be known to be safe and right. */
  literalOf(value) {
    const { node } = value;
    const options = membersOf(this.checker.getTypeAtLocation(node)).map((type) => {
      if (type.isLiteral()) return String(type.value);
      if (type.flags & ts.TypeFlags.Number) return '1';
      throw new Opaque(node);
    });
    const declaration = this.declarationOf(node) ?? node;
    // A parameter is what its caller passes, so that all its uses agree.
    if (options.length > 1 && ts.isParameter(declaration))
      return this.literalOf(this.stepFrom(value));
    return this.choose(declaration, options);
  }

  partOf(value) {
    const types = membersOf(this.checker.getTypeAtLocation(value.node));
    if (types.some(({ symbol }) => ['Fragment', 'Statement'].includes(symbol?.name)))
      return this.textOf(value);
    return `$${this.values.push(value.node)}`;
  }
}
