; Where two patterns capture one node, the later wins.

(identifier) @variable
(comment) @comment
(string) @string
(number) @number @constant.numeric
(boolean) @boolean @constant.builtin.boolean
(none) @constant.builtin

(parameter name: (identifier) @variable.parameter)
(member name: (identifier) @variable.member @variable.other.member)
(field_declaration name: (identifier) @variable.member @variable.other.member)
(field_pattern key: (identifier) @variable.member @variable.other.member)
(pair key: (identifier) @variable.member @variable.other.member)

(named_type name: (identifier) @type)
(type_parameters (identifier) @type)
(type_declaration name: (identifier) @type)
(stream_declaration name: (identifier) @type)
(agent_declaration name: (identifier) @type)
(record type: (identifier) @type)
(record_pattern name: (identifier) @type)
(variant name: (identifier) @constructor)
(variant_pattern name: (identifier) @constructor)

(function_declaration name: (identifier) @function)
(intent name: (identifier) @function)
(predicate name: (identifier) @function)
(call value: (identifier) @function.call)
(call value: (member name: (identifier) @function.method))

(package_clause name: (identifier) @module @namespace)
(import_declaration (identifier) @module @namespace)
(extern_declaration language: (identifier) @module @namespace)
(named_type package: (identifier) @module @namespace)
(attribute (identifier) @attribute)
(effects (identifier) @attribute)

[
  "async" "await" "not" "spawn"
  "agent" "all" "as" "auto" "bench" "by" "catch" "description" "distinct" "else" "emit" "except" "expect" "export"
  "extern" "fact" "fetch" "for" "format" "from" "fun" "generate" "group" "having" "if" "import" "in" "intent"
  "intersect" "into" "is" "join" "left" "let" "load" "match" "model" "object" "on" "on_error" "on_start" "on_stop"
  "order" "outer" "package" "query" "return" "right" "rule" "save" "select" "set" "skip" "sort" "stream" "take"
  "test" "then" "to" "try" "type" "union" "update" "var" "when" "where" "while" "with"
  (break_statement)
  (continue_statement)
] @keyword

; A word such as `from` or `type`, used as a name.
(identifier _ @variable)

[
  "=" "+=" "-=" "*=" "/=" "%=" "**=" "+" "-" "*" "/" "%" "**" "==" "!=" "<" "<=" ">" ">=" "&&" "||" "!" "??" "?" "|"
  ".." "..=" "..." "=>" ":-"
] @operator

["(" ")" "[" "?[" "]" "{" "}"] @punctuation.bracket
(type_arguments ["<" ">"] @punctuation.bracket)
(type_parameters ["<" ">"] @punctuation.bracket)
["," ":" "." "?."] @punctuation.delimiter
"@" @attribute
