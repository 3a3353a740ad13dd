// The grammar of Mochi. `make grammar` regenerates src/parser.c from it.
//
// It has no conflicts, and must stay so: ../recognizer.c runs its tables with a single stack. Where one token of
// lookahead is not enough, src/scanner.c looks further and answers with a token of its own.

const PRECEDENCE = {
  open_ended: 1, // `fun(x) => …`, `else …` and their like take all that they can
  set: 2,
  pipe: 3,
  select: 4,
  coalesce: 5,
  or: 6,
  and: 7,
  equality: 8,
  order: 9,
  range: 10,
  load: 11,
  sum: 12,
  product: 13,
  power: 14,
  unary: 15,
  postfix: 16,
};

// Words that start a construct, and are ordinary names when it does not follow.
const CONTEXTUAL_WORDS = [
  'agent', 'bench', 'emit', 'fact', 'format', 'from', 'intent', 'model', 'on', 'on_error', 'on_start', 'on_stop',
  'query', 'rule', 'stream', 'test', 'try', 'type', 'update',
];

// Reserved words that start an expression, and are field names before a colon.
const EXPRESSION_WORDS = ['fetch', 'fun', 'generate', 'if', 'load', 'match', 'save'];

const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));
const commas = rule => optional(seq(separated(',', rule), optional(',')));
const optionalCommas = rule => repeat(seq(rule, optional(',')));
const name = $ => field('name', $.identifier);
const qualifiedName = $ => seq(optional(seq(field('package', $.identifier), '.')), name($));
const annotation = $ => seq(':', field('type', $._type));
const condition = $ => field('condition', $._expression);
const value = $ => field('value', $._expression);
const body = $ => field('body', $.block);
const blockOrValue = $ => choice(alias($._body, $.block), $._expression);

module.exports = grammar({
  name: 'mochi',
  word: $ => $.identifier,
  extras: $ => [/[ \t\r\n\f;]/, $.comment],

  // In the order of the enumeration in src/tokens.h.
  externals: $ => [
    $._block_open, $._body_open, $._record_open, $._type_arguments_open, $._index_open, $._minus,
    $._as, $._in, $._is, $._union, $._except, $._intersect, $._async, $._await, $._spawn, $._not,
    $._source_ahead, $._predicate_ahead, $._no_value, $._recovering,
  ],

  inline: $ => [$._statement, $._declaration, $._item, $._literal, $._name],

  rules: {
    source_file: $ => repeat($._statement),

    // Statements

    block: $ => seq(alias($._block_open, '{'), repeat($._statement), '}'),
    _body: $ => seq(alias($._body_open, '{'), repeat($._statement), '}'),

    _statement: $ => choice(
      $._declaration, $.package_clause, $.import_declaration, $.expression_statement, $.assignment,
      $.return_statement, $.break_statement, $.continue_statement, $.while_statement, $.for_statement,
      $.try_statement, $.expect_statement, $.test_block, $.bench_block, $.update_statement,
      $.fact_declaration, $.rule_declaration, $.emit_statement, $.handler, $.hook, $.intent,
    ),

    // An `if` or a `match` that starts a statement ends at its brace.
    expression_statement: $ => choice($._expression, prec(1, $.if_expression), prec(1, $.match_expression)),
    assignment: $ => seq(
      field('target', $._expression), field('operator', choice('=', '+=', '-=', '*=', '/=', '%=', '**=')), value($),
    ),
    return_statement: $ => prec.right(seq('return', optional(choice($._no_value, value($))))),
    break_statement: _ => 'break',
    continue_statement: _ => 'continue',
    while_statement: $ => seq('while', condition($), body($)),
    for_statement: $ => seq('for', field('pattern', choice($._binding, $.pair_pattern)), 'in', value($), body($)),
    try_statement: $ => seq('try', body($), 'catch', optional(name($)), field('handler', $.block)),
    expect_statement: $ => seq('expect', value($)),
    test_block: $ => seq('test', field('name', $.string), body($)),
    bench_block: $ => seq('bench', field('name', $.string), body($)),
    update_statement: $ => seq(
      'update', field('target', $.path), 'set', field('fields', $.braces), optional(seq('where', condition($))),
    ),
    emit_statement: $ => seq('emit', field('type', $.named_type), field('fields', $.braces)),

    // Declarations

    package_clause: $ => seq('package', name($)),
    import_declaration: $ => seq(
      'import', optional(field('language', $.identifier)), field('path', $.string),
      optional(seq('as', name($))), optional(field('modifier', 'auto')),
    ),

    _declaration: $ => choice(
      $.export_declaration, $.annotated_declaration, $.variable_declaration, $.function_declaration,
      $.type_declaration, $.extern_declaration, $.stream_declaration, $.agent_declaration, $.model_declaration,
    ),
    export_declaration: $ => seq('export', field('value', $._declaration)),
    annotated_declaration: $ => seq($.attribute, field('value', $._declaration)),
    attribute: $ => seq('@', name($), '(', field('value', $.identifier), ')'),

    variable_declaration: $ => seq(
      choice('let', 'var'), field('pattern', $._binding), optional(annotation($)), optional(seq('=', value($))),
    ),

    function_declaration: $ => seq('fun', name($), $.signature, $._function_body),
    _function_body: $ => prec.right(PRECEDENCE.open_ended, choice(body($), seq('=>', field('body', blockOrValue($))))),
    signature: $ => prec.right(seq(
      optional($.type_parameters), $.parameters, optional(annotation($)), optional($.effects),
    )),
    type_parameters: $ => seq('<', separated(',', $.identifier), '>'),
    parameters: $ => seq('(', commas($.parameter), ')'),
    parameter: $ => seq(
      name($), optional(seq(':', optional(field('modifier', '...')), field('type', $._type))),
      optional(seq('=', value($))),
    ),
    effects: $ => prec.right(seq('!', separated(',', $.identifier))),

    type_declaration: $ => seq(
      'type', name($), optional($.type_parameters), choice($.record_type, seq('=', $.alternatives)),
    ),
    alternatives: $ => seq(optional('|'), separated('|', choice($.variant, $._single_type))),
    variant: $ => prec(1, seq(name($), field('fields', choice($.variant_fields, $.record_type)))),
    variant_fields: $ => seq('(', commas($.field_declaration), ')'),
    field_declaration: $ => seq(name($), annotation($), optional(seq('=', value($)))),

    extern_declaration: $ => seq('extern', choice(
      seq(optional(field('language', $.identifier)), field('modifier', 'fun'), $.path, $.signature),
      seq(field('modifier', choice('let', 'var')), $.path, annotation($)),
      seq(field('modifier', choice('type', 'object')), $.path),
    )),
    path: $ => separated('.', $.identifier),

    stream_declaration: $ => prec(1, seq('stream', name($), $.record_type)),
    model_declaration: $ => seq('model', name($), $.options),
    options: $ => seq('{', optionalCommas(alias($._option, $.pair)), '}'),
    _option: $ => seq(field('key', $.identifier), ':', value($)),

    agent_declaration: $ => seq('agent', name($), body($)),
    intent: $ => seq(
      'intent', name($), $.signature, optional(seq('description', '=', field('value', $.string))), body($),
    ),
    handler: $ => seq(
      'on', field('type', $.named_type), optional(seq('as', name($))), optional(seq('where', condition($))), body($),
    ),
    hook: $ => seq(choice('on_start', 'on_stop', seq('on_error', optional(seq(alias($._as, 'as'), name($))))), body($)),

    fact_declaration: $ => seq('fact', $.predicate),
    rule_declaration: $ => seq('rule', $.predicate, ':-', separated(',', $._rule_condition)),
    _rule_condition: $ => choice($.predicate, alias($._negated_predicate, $.predicate), $.comparison),
    _negated_predicate: $ => seq(field('modifier', alias($._not, 'not')), name($), $.terms),
    predicate: $ => seq(name($), $.terms),
    terms: $ => seq('(', commas($._expression), ')'),
    comparison: $ => seq(
      field('left', $._term), field('operator', choice('==', '!=', '<', '<=', '>', '>=')), field('right', $._term),
    ),
    _term: $ => choice($.identifier, $._literal, $.negative_number),

    // Types

    _type: $ => prec.right(choice($._single_type, $.union_type)),
    _single_type: $ => prec.right(choice($.named_type, $.optional_type, $._closed_type)),
    _closed_type: $ => choice($.list_type, $.function_type, $.record_type, $.parenthesized_type, $.none),
    union_type: $ => prec.right(seq($._single_type, repeat1(prec.right(seq('|', $._single_type))))),
    named_type: $ => prec.right(seq(qualifiedName($), optional($.type_arguments))),
    type_arguments: $ => seq('<', separated(',', $._type), '>'),
    optional_type: $ => prec(1, seq($._single_type, '?')),
    list_type: $ => seq('[', $._type, ']'),
    parenthesized_type: $ => seq('(', $._type, ')'),
    function_type: $ => prec.right(seq('fun', $.parameter_types, optional(annotation($)))),
    parameter_types: $ => seq('(', commas($._type), ')'),
    record_type: $ => seq('{', optionalCommas(choice($.field_declaration, $.function_declaration)), '}'),

    // Inside an expression `<` may be a comparison, and `|` is a pipe.
    _operand_type: $ => prec.right(choice(
      alias($._operand_named_type, $.named_type), alias($._operand_optional_type, $.optional_type), $._closed_type,
    )),
    _operand_named_type: $ => prec.right(seq(qualifiedName($), optional(alias($._instantiation, $.type_arguments)))),
    _operand_optional_type: $ => prec(1, seq($._operand_type, '?')),
    _instantiation: $ => seq(alias($._type_arguments_open, '<'), separated(',', $._type), '>'),

    // Patterns

    _binding: $ => choice($.identifier, $.list_pattern, $.map_pattern),
    _pattern: $ => choice($._single_pattern, alias($._or_pattern, $.alternatives)),
    _or_pattern: $ => seq($._single_pattern, repeat1(seq('|', $._single_pattern))),
    _single_pattern: $ => choice(
      $._binding, $._literal, $.negative_number, $.typed_pattern, $.variant_pattern, $.record_pattern,
    ),
    negative_number: $ => seq('-', $.number),
    typed_pattern: $ => seq(name($), annotation($)),
    variant_pattern: $ => choice(
      seq(qualifiedName($), $.patterns), seq(field('package', $.identifier), '.', name($)),
    ),
    patterns: $ => seq('(', commas($._pattern), ')'),
    record_pattern: $ => seq(qualifiedName($), $.map_pattern),
    list_pattern: $ => seq('[', commas(choice($._pattern, $.rest_pattern)), ']'),
    rest_pattern: $ => seq('...', name($)),
    map_pattern: $ => seq('{', commas($.field_pattern), '}'),
    field_pattern: $ => choice(
      field('key', $.identifier), seq(field('key', choice($.identifier, $.string)), ':', field('pattern', $._pattern)),
    ),
    pair_pattern: $ => seq('(', field('key', $._binding), ',', field('value', $._binding), ')'),

    // Expressions

    _expression: $ => choice(
      $._name, $._literal, $.parenthesized, $.list, $.braces, $.record, $.unary, $.binary, $.range, $.pipe,
      $.cast, $.type_test, $.member, $.index, $.call, $.lambda, $.if_expression, $.match_expression,
      $.query_expression, $.logic_query, $.load_expression, $.save_expression, $.fetch_expression,
      $.generate_expression,
    ),
    _name: $ => choice($.identifier, alias($._word_as_name, $.identifier)),
    _word_as_name: _ => prec(-1, choice(...CONTEXTUAL_WORDS)),
    _literal: $ => choice($.number, $.string, $.boolean, $.none),

    parenthesized: $ => seq('(', $._expression, ')'),
    list: $ => seq('[', commas($._expression), ']'),

    // A map, a set or an anonymous record: its items tell which.
    braces: $ => seq('{', commas($._item), '}'),
    record: $ => seq(
      field('type', choice($._name, $.member)), optional(alias($._instantiation, $.type_arguments)),
      field('fields', alias($._record_fields, $.braces)),
    ),
    _record_fields: $ => seq(alias($._record_open, '{'), commas($._item), '}'),
    _item: $ => choice($._expression, $.pair, $.spread),
    pair: $ => seq(field('key', choice($._expression, alias($._word_as_key, $.identifier))), ':', value($)),
    _word_as_key: _ => choice(...EXPRESSION_WORDS),
    spread: $ => seq('...', value($)),

    unary: $ => choice(
      prec(PRECEDENCE.unary, seq(
        field('operator', choice('-', '!', alias($._await, 'await'), alias($._spawn, 'spawn'))), value($),
      )),
      prec.right(PRECEDENCE.open_ended, seq(field('operator', alias($._async, 'async')), value($))),
    ),
    binary: $ => choice(...[
      [prec.right, PRECEDENCE.power, '**'],
      [prec.left, PRECEDENCE.product, choice('*', '/', '%')],
      [prec.left, PRECEDENCE.sum, choice('+', alias($._minus, '-'))],
      [prec.left, PRECEDENCE.order, choice('<', '<=', '>', '>=')],
      [prec.left, PRECEDENCE.equality, choice('==', '!=', alias($._in, 'in'))],
      [prec.left, PRECEDENCE.and, '&&'],
      [prec.left, PRECEDENCE.or, '||'],
      [prec.right, PRECEDENCE.coalesce, '??'],
      [prec.left, PRECEDENCE.set, choice(
        seq(alias($._union, 'union'), optional(field('modifier', 'all'))),
        alias($._except, 'except'),
        alias($._intersect, 'intersect'),
      )],
    ].map(([associate, level, operator]) => associate(level, seq(
      field('left', $._expression), operator, field('right', $._expression),
    )))),
    range: $ => prec.left(PRECEDENCE.range, seq(
      field('left', $._expression), field('operator', choice('..', '..=')), field('right', $._expression),
    )),
    pipe: $ => prec.left(PRECEDENCE.pipe, seq(field('left', $._expression), '|', field('right', $._expression))),
    type_test: $ => prec.left(PRECEDENCE.equality, seq(value($), alias($._is, 'is'), field('type', $._operand_type))),

    cast: $ => prec(PRECEDENCE.postfix, seq(value($), alias($._as, 'as'), field('type', $._operand_type))),
    member: $ => prec(PRECEDENCE.postfix, seq(value($), field('operator', choice('.', '?.')), name($))),
    index: $ => prec(PRECEDENCE.postfix, seq(
      value($), field('operator', choice(alias($._index_open, '['), '?[')),
      field('key', choice($._expression, $.slice, alias($._open_range, $.range))), ']',
    )),
    slice: $ => seq(
      optional(field('left', $._expression)), ':', optional(field('right', $._expression)),
      optional(seq(':', optional(field('step', $._expression)))),
    ),
    _open_range: $ => prec.left(PRECEDENCE.range, choice(
      seq(field('left', $._expression), field('operator', '..')),
      seq(field('operator', choice('..', '..=')), field('right', $._expression)),
    )),
    call: $ => choice(
      prec(PRECEDENCE.postfix, seq(value($), $.arguments)),
      seq(field('value', choice($._name, $.member)), alias($._instantiation, $.type_arguments), $.arguments),
    ),
    arguments: $ => prec(PRECEDENCE.postfix, seq('(', commas($._item), ')')),

    lambda: $ => seq('fun', $.signature, $._function_body),

    if_expression: $ => prec.right(PRECEDENCE.open_ended, seq(
      'if', condition($), choice(body($), seq('then', field('body', blockOrValue($)))),
      optional(seq('else', field('alternative', choice(blockOrValue($), prec(PRECEDENCE.open_ended, $.if_expression))))),
    )),

    match_expression: $ => seq('match', value($), $.arms),
    arms: $ => seq(alias($._block_open, '{'), optionalCommas($.arm), '}'),
    arm: $ => seq(
      field('pattern', $._pattern), optional(seq(choice('if', 'when'), condition($))), '=>',
      field('body', choice(blockOrValue($), $.assignment, $.return_statement, $.break_statement, $.continue_statement)),
    ),

    query_expression: $ => seq(
      alias($._first_from_clause, $.from_clause),
      repeat(choice($.from_clause, $.join_clause, $.let_clause, $.where_clause)),
      optional(seq($.group_clause, optional($.having_clause), repeat($.let_clause))),
      optional($.sort_clause), optional($.skip_clause), optional($.take_clause), $.select_clause,
    ),
    _first_from_clause: $ => seq('from', $._source_ahead, name($), 'in', value($)),
    from_clause: $ => seq('from', name($), 'in', value($)),
    join_clause: $ => seq(
      optional(field('modifier', choice('left', 'right', 'outer'))), 'join', optional('from'), name($), 'in', value($),
      'on', condition($),
    ),
    let_clause: $ => seq('let', name($), '=', value($)),
    where_clause: $ => seq('where', condition($)),
    group_clause: $ => seq('group', 'by', separated(',', field('key', $._expression)), optional(seq('into', name($)))),
    having_clause: $ => seq('having', value($)),
    sort_clause: $ => seq(choice('sort', 'order'), 'by', separated(',', field('key', $._expression))),
    skip_clause: $ => seq('skip', value($)),
    take_clause: $ => seq('take', value($)),
    select_clause: $ => prec.right(PRECEDENCE.select, seq('select', optional(field('modifier', 'distinct')), value($))),
    logic_query: $ => seq('query', $._predicate_ahead, $.predicate),

    // In `load path as T` and `fetch url as T`, the type arrives as a cast at the end of the operand.
    load_expression: $ => prec.right(PRECEDENCE.load, seq('load', choice(
      seq(field('path', $._expression), optional($._data_options)),
      seq(alias($._as, 'as'), field('type', $._operand_type), optional($._data_options)),
      seq('with', field('options', $._expression)),
    ))),
    save_expression: $ => prec.right(PRECEDENCE.open_ended, seq(
      'save', value($), optional(seq('to', field('path', $._expression))), optional($._data_options),
    )),
    _data_options: $ => prec.right(PRECEDENCE.load, choice(
      seq('with', field('options', $._expression)), seq(field('key', 'format'), '=', field('options', $._expression)),
    )),
    fetch_expression: $ => prec.right(PRECEDENCE.open_ended, seq(
      'fetch', value($), optional(seq('into', name($))), optional(seq('with', field('options', $._expression))),
    )),
    generate_expression: $ => seq('generate', field('type', $.named_type), $.options),

    // Tokens. Names, numbers and escapes are taken broadly here, so that the compiler can say what is wrong with them.

    identifier: _ => /[A-Za-z_\u0080-\u{10FFFF}][A-Za-z0-9_\u0080-\u{10FFFF}]*/u,
    number: _ => /[0-9][0-9_]*(\.[0-9][0-9_]*)?([eE][+-]?[0-9])?[A-Za-z0-9_]*/,
    string: _ => token(choice(/"([^"\\\n]|\\.)*"/, /"""([^"]|"[^"]|""[^"])*"""/)),
    boolean: _ => choice('true', 'false'),
    none: _ => choice('none', 'nil', 'null'),
    comment: _ => token(choice(/(\/\/|#).*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
