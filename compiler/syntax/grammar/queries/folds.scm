[
  (arguments) (arms) (block) (braces) (comment) (list) (options) (query_expression) (record_type)
] @fold
