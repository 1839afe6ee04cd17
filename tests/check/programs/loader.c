// SPDX-License-Identifier: MIT
/*
 * Usage: loader LIBRARY [GET_PROC_ADDRESS]
 * Links no GL, finds glDeleteBuffers at run time, and calls it with no context.
 */
#include <dlfcn.h>
#include <stddef.h>

int main(int argc, char **argv)
{
	void *library = argc > 1 ? dlopen(argv[1], RTLD_LAZY) : NULL;
	void (*delete_buffers)(int, const unsigned int *);
	void *(*get_proc_address)(const char *);
	unsigned int name = 1;

	if (!library)
		return 1;
	if (argc > 2) {
		get_proc_address = dlsym(library, argv[2]);
		delete_buffers = get_proc_address("glDeleteBuffersARB");
	} else {
		delete_buffers = dlsym(library, "glDeleteBuffers");
	}
	delete_buffers(1, &(unsigned int){ 0 });
	delete_buffers(1, &name); /* @loaded-call */
	return 0;
}
