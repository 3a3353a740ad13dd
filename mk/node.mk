# The npm packages that tests and lints use.

$(NODE_PACKAGES): mk/node.mk
	npm install --silent --no-save --prefix $(@D) eslint@9.17.0 @eslint/js@9.17.0 globals@15.14.0 typescript@5.7.2 \
		vscode-jsonrpc@8.2.1 @modelcontextprotocol/sdk@1.20.0 vscode-textmate@9.1.0 vscode-oniguruma@2.0.1
	@touch $@

test-foreign test-clients: $(NODE_PACKAGES)
