// SPDX-License-Identifier: MIT
#define GL_GLEXT_PROTOTYPES
#include <SDL2/SDL.h>
#include <SDL2/SDL_opengl.h>

#define GL(name) ((__typeof__(&name))SDL_GL_GetProcAddress(#name))
#include "triangle.h"

int main(void)
{
	SDL_GLContext context;
	SDL_Window *window;

	require(!SDL_Init(SDL_INIT_VIDEO), "SDL_Init");
	window = SDL_CreateWindow("SDL2", 0, 0, 64, 64, SDL_WINDOW_OPENGL);
	context = SDL_GL_CreateContext(window);
	require(context != NULL, "SDL_GL_CreateContext");
	for (int frame = 0; frame < 3; frame++) {
		draw_frame();
		SDL_GL_SwapWindow(window);
	}
	SDL_GL_DeleteContext(context);
	SDL_Quit();
	return 0;
}
