// SPDX-License-Identifier: MIT
/* The VRAM as a region of the dmem cgroup controller. `gemgl` must be on PATH. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>
#include <sys/stat.h>

#include "lib/fixture.h"

#define CGROUPS "/sys/fs/cgroup/"
#define GROUP CGROUPS "gemgl-dmem/"
#define REGION "drm/gemgl/vram "

static uint64_t current(void)
{
	return read_number(GROUP "dmem.current", REGION);
}

FIXTURE(dmem)
{
	int fd;
};

FIXTURE_SETUP(dmem)
{
	ASSERT_EQ(0, write_text(CGROUPS "cgroup.subtree_control", "+dmem"));
	ASSERT_TRUE(!mkdir(GROUP, 0755) || errno == EEXIST);
	ASSERT_EQ(0, write_text(GROUP "dmem.max", REGION "1048576"));
	ASSERT_EQ(0, write_text(GROUP "cgroup.procs", "0"));
	self->fd = open_node("gemgl", PRIMARY_NODE);
}

FIXTURE_TEARDOWN_PARENT(dmem)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
	EXPECT_EQ(0, current());
	EXPECT_TRUE(EVENTUALLY(!rmdir(GROUP)));
}

TEST_F(dmem, capacity_is_the_vram)
{
	EXPECT_EQ(query(self->fd).vram_size,
		  read_number(CGROUPS "dmem.capacity", REGION));
}

TEST_F(dmem, every_kind_is_counted_and_limited)
{
	const uint32_t kinds[] = { 0, SHAREABLE, CHARGE };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		uint32_t handle =
			create(self->fd, MIB(1) - 10, kinds[i]).handle;

		EXPECT_EQ(MIB(1) - 10, current());
		EXPECT_EQ(-ENOSPC, try_create(self->fd, 11, kinds[i]));
		EXPECT_HOLDS(self->fd, 1, MIB(1) - 10);
		EXPECT_EQ(MIB(1) - 10, vram_used());
		ASSERT_EQ(0, gem_close(self->fd, handle));
		EXPECT_EQ(0, current());
	}
}

TEST_F(dmem, opening_again_gives_no_more)
{
	create(self->fd, MIB(1), 0);
	EXPECT_EQ(-ENOSPC, try_create(open_client(), 1, 0));

	ASSERT_EQ(0, write_text(CGROUPS "cgroup.procs", "0"));
	EXPECT_EQ(0, try_create(self->fd, MIB(2), 0));
	EXPECT_EQ(MIB(1), current());
}

TEST_F(dmem, full_vram_leaves_no_charge)
{
	ASSERT_EQ(0, write_text(CGROUPS "cgroup.procs", "0"));
	create(self->fd, query(self->fd).vram_size, CHARGE);
	ASSERT_EQ(0, write_text(GROUP "cgroup.procs", "0"));
	EXPECT_EQ(-ENOSPC, try_create(open_client(), 1, 0));
	EXPECT_EQ(0, current());
}

TEST_F(dmem, creator_pays_for_a_shared_object_until_it_goes)
{
	int dma_buf = export_handle(self->fd,
				    create(self->fd, PAGE, SHAREABLE).handle);
	int other = open_client();

	ASSERT_GT(import_dma_buf(other, dma_buf), 0);
	ASSERT_EQ(0, write_text(CGROUPS "cgroup.procs", "0"));
	close(self->fd);
	close(dma_buf);
	EXPECT_EQ(PAGE, current());
	close(other);
	EXPECT_EQ(0, current());
}

TEST_F(dmem, gl_runs_out_of_memory)
{
	EXPECT_EQ(0,
		  system("GEMGL_DEVICE=kernel gemgl run -- ./dmem_test --gl"));
}

static int fill_with_gl(void)
{
	EGLDisplay display = eglGetPlatformDisplay(
		EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
	GLuint buffers[2];

	MUST(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
	MUST(eglMakeCurrent(display, NULL, NULL,
			    eglCreateContext(display, NULL, NULL, NULL)));
	glCreateBuffers(2, buffers);
	glNamedBufferData(buffers[0], KIB(600), NULL, GL_STATIC_DRAW);
	MUST(glGetError() == GL_NO_ERROR && current() == KIB(600));
	glNamedBufferData(buffers[1], KIB(600), NULL, GL_STATIC_DRAW);
	MUST(glGetError() == GL_OUT_OF_MEMORY);

	glDeleteBuffers(1, &buffers[0]);
	glNamedBufferData(buffers[1], KIB(600), NULL, GL_STATIC_DRAW);
	return glGetError() != GL_NO_ERROR;
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "--gl"))
		return fill_with_gl();
	return test_harness_run(argc, argv);
}
