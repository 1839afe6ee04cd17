// SPDX-License-Identifier: MIT
/* break.suite also compiles this in several ways. */
#include "scenario.h"

#define NONSENSE 0x1234

SCENARIO(probes)
{
	glEnable(NONSENSE);
	REQUIRE(glGetError() == GL_INVALID_ENUM);
	eglBindAPI(NONSENSE);
	REQUIRE(eglGetError() == EGL_BAD_PARAMETER);
	puts("probed");
	fflush(stdout);
	if (bad) {
		glEnable(NONSENSE);
		glFlush();
		REQUIRE(glGetError() == GL_INVALID_ENUM);
	}
}
