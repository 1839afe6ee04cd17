// SPDX-License-Identifier: MIT

// Leaks buffers from a Go program, along several ways into C.
package main

/*
#cgo LDFLAGS: -lEGL -lOpenGL
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>

void calledBack(void);

static void make_context(void)
{
	EGLDisplay display = eglGetPlatformDisplay(0x31DD, NULL, NULL);

	eglInitialize(display, NULL, NULL);
	eglBindAPI(EGL_OPENGL_API);
	eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, NULL));
}

static inline void run_loop(void)
{
	calledBack();
}
*/
import "C"

import "runtime"

// In a file that imports "C", Go 1.19 gives inlined calls the wrong line.
//
//go:noinline
func makeBuffer() {
	var name C.GLuint

	C.glCreateBuffers(1, &name) // @buffer
}

func loadMesh() {
	makeBuffer() // @mesh
}

// Deep enough for the runtime to move the goroutine's stack.
func descend(levels int) {
	var padding [1024]byte

	if levels == 0 {
		makeBuffer() // @bottom
	} else {
		descend(levels - 1)
	}
	runtime.KeepAlive(&padding)
}

//export calledBack
func calledBack() {
	makeBuffer() // @callback
}

func work(done chan bool) {
	runtime.LockOSThread()
	C.make_context()
	loadMesh() // @work
	descend(100)
	C.run_loop()
	done <- true
}

func main() {
	done := make(chan bool)

	go work(done)
	<-done
}
