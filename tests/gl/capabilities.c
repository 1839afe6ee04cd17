// SPDX-License-Identifier: MIT
/* Prints what each API offers, one item to a line, to compare two drivers. */
#include <stdio.h>

#include "context.h"

/* It is what EGL makes by default, if Mesa was built with it. */
static void print_es1(void)
{
	EGLContext context = eglCreateContext(display, NULL, NULL, NULL);

	if (!context) {
		printf("es1 error-%#x\n", eglGetError());
		return;
	}
	CHECK(eglMakeCurrent(display, NULL, NULL, context));
	printf("es1 %s %s\n", glGetString(GL_VERSION),
	       glGetString(GL_EXTENSIONS));
}

int main(void)
{
	for (unsigned int api = COMPAT; api <= ES; api <<= 1) {
		context_create(api, NULL);
		printf("%s %d.%d\n", api_name(api),
		       get_integer(GL_MAJOR_VERSION),
		       get_integer(GL_MINOR_VERSION));
		for (GLint i = 0; i < get_integer(GL_NUM_EXTENSIONS); i++)
			printf("%s %s\n", api_name(api),
			       glGetStringi(GL_EXTENSIONS, i));
		if (api != CORE)
			printf("%s-string %s\n", api_name(api),
			       glGetString(GL_EXTENSIONS));
		CHECK_ERROR(GL_NO_ERROR);
		CHECK(!glGetStringi(GL_EXTENSIONS,
				    get_integer(GL_NUM_EXTENSIONS)));
		CHECK_ERROR(GL_INVALID_VALUE);
	}
	print_es1();
	printf("egl %s\n", eglQueryString(display, EGL_EXTENSIONS));
	printf("egl-client %s\n", eglQueryString(NULL, EGL_EXTENSIONS));
	display_close();
	return 0;
}
