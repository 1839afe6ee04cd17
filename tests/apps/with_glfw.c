// SPDX-License-Identifier: MIT
#define GL_GLEXT_PROTOTYPES
#include <GLFW/glfw3.h>
#include <string.h>

#define GL(name) ((__typeof__(&name))glfwGetProcAddress(#name))
#include "triangle.h"

int main(int argc, char **argv)
{
	GLFWwindow *window;

	require(glfwInit(), "glfwInit");
	if (argc > 1 && !strcmp(argv[1], "egl"))
		glfwWindowHint(GLFW_CONTEXT_CREATION_API, GLFW_EGL_CONTEXT_API);
	window = glfwCreateWindow(64, 64, "GLFW", NULL, NULL);
	require(window != NULL, "glfwCreateWindow");
	glfwMakeContextCurrent(window);
	for (int frame = 0; frame < 3; frame++) {
		draw_frame();
		glfwSwapBuffers(window);
	}
	glfwTerminate();
	return 0;
}
