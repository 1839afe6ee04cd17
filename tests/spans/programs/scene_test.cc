// SPDX-License-Identifier: MIT
// Tests for GoogleTest to run. Those with "Bad" in their names must fail.
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <gemgl/gtest.h>

static EGLDisplay display;

static EGLContext make_context()
{
	display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr,
					nullptr);
	eglInitialize(display, nullptr, nullptr);
	eglBindAPI(EGL_OPENGL_API);
	EGLContext context =
		eglCreateContext(display, nullptr, nullptr, nullptr);
	eglMakeCurrent(display, nullptr, nullptr, context);
	return context;
}

static void destroy_context(EGLContext context)
{
	eglMakeCurrent(display, nullptr, nullptr, nullptr);
	eglDestroyContext(display, context);
}

static GLuint make_buffer(GLsizeiptr size)
{
	GLuint buffer;

	glCreateBuffers(1, &buffer);
	glNamedBufferData(buffer, size, nullptr, GL_STATIC_DRAW);
	return buffer;
}

class Scene : public testing::Test
{
      protected:
	static EGLContext context;
	static GLuint atlas, cache;
	GLuint mesh = 0;

	static void SetUpTestSuite()
	{
		context = make_context();
		atlas = make_buffer(1000);
	}

	static void TearDownTestSuite()
	{
		glDeleteBuffers(1, &atlas);
		glDeleteBuffers(1, &cache);
		cache = 0;
		destroy_context(context);
	}

	void SetUp() override
	{
		mesh = make_buffer(10);
	}

	~Scene() override
	{
		glDeleteBuffers(1, &mesh);
	}
};

EGLContext Scene::context;
GLuint Scene::atlas, Scene::cache;

TEST_F(Scene, Tidy)
{
}

TEST_F(Scene, BadDelete)
{
	glDeleteBuffers(1, &mesh); // @delete
}

TEST_F(Scene, FillsCache)
{
	gemgl::SharedSpan shared("cache");

	cache = make_buffer(20);
}

TEST_F(Scene, Warns)
{
	glEnable(0);
}

TEST_F(Scene, Dies)
{
	EXPECT_EXIT(_exit(3), testing::ExitedWithCode(3), "");
}

class Sizes : public Scene, public testing::WithParamInterface<int>
{
};

TEST_P(Sizes, BadIfLarge)
{
	GLuint buffer = make_buffer(GetParam()); // @large

	if (GetParam() < 100)
		glDeleteBuffers(1, &buffer);
}

INSTANTIATE_TEST_SUITE_P(Some, Sizes, testing::Values(256, 16));

template <typename Index> class Indices : public Scene
{
};
using IndexTypes = testing::Types<char, int>;
TYPED_TEST_SUITE(Indices, IndexTypes, );

TYPED_TEST(Indices, BadIfWide)
{
	if (sizeof(TypeParam) > 1)
		make_buffer(sizeof(TypeParam));
}

TEST(Alone, BadEnd)
{
	EGLContext context = make_context();

	make_buffer(30); // @alone
	destroy_context(context);
}
