# The program that tests/cli/test_release.py runs. It is compiled with the header of release 1.0.0,
# which is beside it, and linked with today's shared library.

RELEASE_CLIENT = $(BUILD)/tests/release/client

test test-cli: $(RELEASE_CLIENT)

# Without warnings, since it could not be changed to satisfy a new one.
$(RELEASE_CLIENT): tests/release/1.0.0/client.c $(BUILD)/$(SHARED_NAME)
	@mkdir -p $(@D)
	@ln -sf ../../$(SHARED_NAME) $(@D)/$(SONAME)
	$(LINK) -w $^ -Wl,-rpath,$(abspath $(@D)) -lm -o $@
