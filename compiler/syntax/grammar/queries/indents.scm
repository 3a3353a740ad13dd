; Helix reads @indent and @outdent; Neovim reads the others.

[
  (arguments) (arms) (block) (braces) (list) (list_pattern) (map_pattern) (options) (parameters) (parenthesized)
  (record_type) (variant_fields)
] @indent @indent.begin

(arguments ")" @outdent @indent.branch @indent.end)
(parameters ")" @outdent @indent.branch @indent.end)
(parenthesized ")" @outdent @indent.branch @indent.end)
(variant_fields ")" @outdent @indent.branch @indent.end)
(list "]" @outdent @indent.branch @indent.end)
(list_pattern "]" @outdent @indent.branch @indent.end)
"}" @outdent @indent.branch @indent.end

[(comment) (string)] @indent.auto
