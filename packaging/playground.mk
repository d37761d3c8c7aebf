# make playground        builds build/playground and serves it to this machine; PORT=8000
# make playground-files  only builds it
# make host-playground   tests it in Chromium and Firefox, and leaves screenshots in build/screenshots

.PHONY: playground playground-files host-playground

PORT ?= 8000
PLAYGROUND := build/playground

playground: playground-files
	@$(NEEDS) node
	@node ext/playground/serve.mjs $(PLAYGROUND) '$(PORT)'

playground-files: wasm
	@rm -rf $(PLAYGROUND)
	@mkdir -p $(addprefix $(PLAYGROUND)/,page worker recipes samples)
	@cp $(addprefix ext/playground/,index.html style.css icon.svg) \
	    $(addprefix build/wasm/,sqlite3.mjs sqlite3.wasm NOTICES) $(PLAYGROUND)
	@cp ext/playground/page/*.js $(PLAYGROUND)/page
	@cp ext/playground/worker/*.js ext/playground/worker/file.sql $(PLAYGROUND)/worker
	@cp $(patsubst %,sql/recipes/%.sql,find pcr digest offtargets motifs) $(PLAYGROUND)/recipes
	@cp $(addprefix sql/data/,lambda.fa plasmid.gb proteins.fa) $(PLAYGROUND)/samples

host-playground: playground-files $(JS_TOOLS)
	@$(NEEDS) build codecs shell node browser firefox
	@$(MAKE) -s -j$(JOBS) all
	node tests/hosts/playground.mjs $(PLAYGROUND) $(BUILD)/$(COMMAND) build/screenshots
