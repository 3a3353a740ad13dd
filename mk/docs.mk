# The executable carries the manual, for `mochi doc`. `make docs` rewrites the page that the library's comments give.

EMBEDDED += $(filter-out docs/stdlib.md,$(wildcard docs/*.md))

.PHONY: docs
docs: $(MOCHI)
	sed -i '/^## /,$$d' docs/stdlib.md
	$(MOCHI) doc std >> docs/stdlib.md
