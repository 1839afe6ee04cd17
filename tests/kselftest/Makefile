# SPDX-License-Identifier: MIT
# make OUTPUT=DIR KSELFTEST_INCLUDE=LINUX/tools/testing/selftests
# The tests want a machine of their own: they run as root, count every byte of
# the device and reload the module.

OUTPUT ?= ../../build/kselftest
KSELFTEST_INCLUDE ?= $(shell ../../tools/kernel harness)

VPATH := lib display heap
TEST_GEN_PROGS := $(basename $(notdir $(wildcard *_test.c */*_test.c)))
ifneq ($(filter x86_64-%,$(shell $(CC) -dumpmachine)),)
TEST_GEN_PROGS += layout32_test
endif
HEADERS := $(wildcard lib/*.h) ../../include/uapi/drm/gemgl_drm.h

CFLAGS := -O1 -g -Wall -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -pthread \
	-I../../include/uapi -isystem "$(KSELFTEST_INCLUDE)" \
	$(shell pkg-config --cflags libdrm libpng)
LDLIBS := -Wl,--as-needed $(shell pkg-config --libs libdrm libpng egl opengl zlib) -lm

all: $(addprefix $(OUTPUT)/,$(TEST_GEN_PROGS))

$(OUTPUT)/%.o: %.c $(HEADERS) | $(OUTPUT)
	$(CC) $(CFLAGS) -c -o $@ $<

$(OUTPUT)/%_test: $(OUTPUT)/%_test.o $(OUTPUT)/libtest.a
	$(CC) $(CFLAGS) -o $@ $^ $(LDLIBS)

$(OUTPUT)/libtest.a: $(patsubst lib/%.c,$(OUTPUT)/%.o,$(wildcard lib/*.c))
	$(AR) rcs $@ $^

$(OUTPUT)/layout32_test: layout_test.c helpers.c $(HEADERS) | $(OUTPUT)
	$(CC) $(CFLAGS) -m32 -o $@ $(filter %.c,$^)

$(OUTPUT):
	mkdir -p $@

.PHONY: all
.SECONDARY:
