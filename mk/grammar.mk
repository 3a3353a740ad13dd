# `make grammar` regenerates the parser after a change to grammar.js. It needs Node, and a tree-sitter CLI that
# writes ABI 14 (`cargo install tree-sitter-cli --version 0.22.6 --locked`). Nothing else does: the result is committed.

TREE_SITTER ?= tree-sitter
GRAMMAR := compiler/syntax/grammar

# The CLI also writes bindings and package files where it runs, so it runs on a copy. Its header is marked as a
# system header to keep our lints off it.
.PHONY: grammar
grammar:
	rm -rf $(BUILD)/grammar && mkdir -p $(BUILD)/grammar
	cp $(GRAMMAR)/grammar.js $(BUILD)/grammar
	cd $(BUILD)/grammar && $(TREE_SITTER) generate --abi 14 --no-bindings
	cp $(BUILD)/grammar/src/parser.c $(GRAMMAR)/src
	echo '#pragma GCC system_header' | cat - $(BUILD)/grammar/src/tree_sitter/parser.h > $(GRAMMAR)/src/tree_sitter/parser.h
