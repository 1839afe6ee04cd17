// SPDX-License-Identifier: MIT
#include <epoxy/egl.h>

#define GL(name) name
#define EGL(name) name
#include "pbuffer.h"

int main(void)
{
	draw_in_pbuffer();
	return 0;
}
