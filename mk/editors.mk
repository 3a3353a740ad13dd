# `make vscode` packages the extension as $(BUILD)/mochi.vsix.

.PHONY: vscode

vscode: $(BUILD)/mochi.vsix

$(BUILD)/mochi.vsix: $(call files_under,editors/vscode,*) LICENSE
	rm -rf $(BUILD)/vscode && mkdir -p $(BUILD)/vscode
	cp $^ $(BUILD)/vscode
	cd $(BUILD)/vscode && npm install --silent --omit=dev && \
		npx --yes --silent @vscode/vsce@2.32.0 package --allow-missing-repository --out '$(abspath $@)' \
		> ../vscode.log 2>&1 || { cat ../vscode.log; exit 1; }
