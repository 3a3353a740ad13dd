# `make install`, `make uninstall`, `make deb` and `make dist`.

PREFIX ?= /usr/local

# Debian's zsh looks in another folder for what packages bring.
ZSH_FOLDER = $(if $(filter /usr,$(PREFIX)),vendor-completions,site-functions)

# Each is SOURCE:DESTINATION:MODE.
INSTALLED = \
	$(MOCHI):bin/mochi:755 \
	mochi.1:share/man/man1/mochi.1:644 \
	runtime/mochi-gdb.py:share/mochi/mochi-gdb.py:644 \
	packaging/run-wasi.mjs:share/mochi/run-wasi.mjs:644 \
	editors/neovim/mochi.lua:share/mochi/mochi.lua:644 \
	packaging/completions/mochi.bash:share/bash-completion/completions/mochi:644 \
	packaging/completions/mochi.zsh:share/zsh/$(ZSH_FOLDER)/_mochi:644 \
	packaging/completions/mochi.fish:share/fish/vendor_completions.d/mochi.fish:644

field = $(word $(1),$(subst :, ,$(2)))
installed_path = '$(subst ','\'',$(DESTDIR)$(PREFIX))/$(1)'

define install_file
install -D -m $(call field,3,$(1)) $(call field,1,$(1)) $(call installed_path,$(call field,2,$(1)))

endef

# Those whose code is inside the executable.
LINKED_PACKAGES := libtcc-dev libtree-sitter-dev libutf8proc-dev libgmp-dev libyaml-dev zlib1g-dev

.PHONY: install uninstall deb dist

install: $(MOCHI)
	$(foreach file,$(INSTALLED),$(call install_file,$(file)))

uninstall:
	rm -f $(foreach file,$(INSTALLED),$(call installed_path,$(call field,2,$(file))))
	rmdir $(call installed_path,share/mochi) 2>/dev/null || true

deb: override DESTDIR = $(BUILD)/deb
deb: override PREFIX = /usr
deb: $(MOCHI)
	rm -rf $(BUILD)/deb
	$(foreach file,$(INSTALLED),$(call install_file,$(file)))
	sh packaging/deb.sh $(BUILD)/deb $(BUILD) $(LINKED_PACKAGES)

dist: override DESTDIR = $(BUILD)/dist
dist: override PREFIX =
dist: $(MOCHI)
	rm -rf $(BUILD)/dist
	$(foreach file,$(INSTALLED),$(call install_file,$(file)))
	sh packaging/dist.sh $(BUILD)/dist $(BUILD) $(LINKED_PACKAGES)
