# make lint-js   runs ESLint on all JavaScript, and checks the types of what is shipped

.PHONY: lint-js

# A target that needs one of the tools of tests/javascript/package.json depends on this file.
JS_TOOLS := build/javascript/installed
JS_BIN := build/javascript/node_modules/.bin

$(JS_TOOLS): tests/javascript/package.json
	@$(NEEDS) node
	mkdir -p $(@D)
	cp $< $(@D)
	cd $(@D) && npm install --ignore-scripts --no-audit --no-fund --no-package-lock --loglevel=error
	touch $@

# The files are named one by one, since a tsconfig.json passes over index.js beside index.d.ts.
TSC := $(JS_BIN)/tsc --strict --checkJs --noEmit --target es2022 --skipDefaultLibCheck
FOR_NODE = $(wildcard ext/node/*.js ext/node/*.ts ext/playground/*.mjs)
FOR_BROWSERS = $(wildcard ext/playground/*/*.js ext/playground/*/*.ts ext/wasm/*.mjs)

lint-js: $(JS_TOOLS)
	$(JS_BIN)/eslint --config tests/javascript/eslint.config.mjs --max-warnings 0 .
	$(TSC) --module node16 --lib es2023 --typeRoots build/javascript/node_modules/@types \
	    $(FOR_NODE)
	$(TSC) --module es2022 --moduleResolution bundler --lib es2023,dom,dom.iterable \
	    $(FOR_BROWSERS)
