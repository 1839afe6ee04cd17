// SPDX-License-Identifier: MIT
/* gemgl_buffer_export() and gemgl_buffer_import(). */
#include <errno.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/udmabuf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <xf86drm.h>

#include "test.h"

#define STORE_SIZE (16 * KIB)

#define CHECK_FAILS(call, error)        \
	do {                            \
		CHECK_EQ(call, -1);     \
		CHECK_EQ(errno, error); \
	} while (0)

static GLuint generate(void)
{
	GLuint name;

	glGenBuffers(1, &name);
	return name;
}

static int export_paint(GLuint name, uint32_t color)
{
	int descriptor;

	paint_store(name, color, STORE_SIZE);
	descriptor = gemgl_buffer_export(name);
	CHECK_GE(descriptor, 0);
	return descriptor;
}

static GLuint import(int descriptor)
{
	GLuint name = generate();

	CHECK_EQ(gemgl_buffer_import(name, descriptor) ? errno : 0, 0);
	return name;
}

static void synchronize(int descriptor, uint64_t flags)
{
	struct dma_buf_sync sync = { flags | DMA_BUF_SYNC_RW };

	CHECK(!on_kernel || !ioctl(descriptor, DMA_BUF_IOCTL_SYNC, &sync));
}

/* Writes a paint through the descriptor. Returns the colour it replaced. */
static uint32_t repaint(int descriptor, uint32_t color)
{
	struct paint *map = mmap(NULL, STORE_SIZE, PROT_READ | PROT_WRITE,
				 MAP_SHARED, descriptor, 0);
	uint32_t old;

	CHECK(map != MAP_FAILED);
	synchronize(descriptor, DMA_BUF_SYNC_START);
	old = map->color;
	*map = paint_of(color);
	synchronize(descriptor, DMA_BUF_SYNC_END);
	munmap(map, STORE_SIZE);
	return old;
}

/* Both sides must see each other's writes, with nothing to copy them. */
static void check_same_memory(GLuint name, int descriptor)
{
	repaint(descriptor, BLUE);
	CHECK_EQ(route_paint(BY_INDICES, name), BLUE);
	draw_writing_to(name, RED);
	glFinish();
	CHECK_EQ(repaint(descriptor, GREEN), RED);
	CHECK_EQ(route_paint(BY_INDICES, name), GREEN);
}

TEST(an_export_is_the_store_itself, EVERY_API)
{
	GLuint name = generate();
	int descriptor = export_paint(name, GREEN), again;
	uint32_t handle = gemgl_buffer_handle(name);

	CHECK_EQ(fcntl(descriptor, F_GETFD), FD_CLOEXEC);
	CHECK(on_kernel || (fcntl(descriptor, F_GET_SEALS) & F_SEAL_SHRINK));
	CHECK_HANDLES(1);
	CHECK_EQ(repaint(descriptor, RED), GREEN);
	again = gemgl_buffer_export(name);
	CHECK(again >= 0 && again != descriptor);
	CHECK_EQ(gemgl_buffer_handle(name), handle);
	close(descriptor);
	check_same_memory(name, again);
}

TEST(export_after_drawing_moves_the_store, EVERY_API)
{
	GLuint name = generate();
	int descriptor;

	paint_store(name, RED, STORE_SIZE);
	attach_vertices(name);
	draw_writing_to(name, GREEN);
	descriptor = gemgl_buffer_export(name);
	CHECK_EQ(repaint(descriptor, BLUE), GREEN);
	draw_vertices();
	CHECK_EQ(take_frame(), BLUE);
	glFinish();
	CHECK_HANDLES(1);
}

TEST(an_export_keeps_the_size_and_shows_no_old_bytes, CORE)
{
	GLuint name;
	int descriptor;

	buffer_delete(paint_create(RED));
	name = buffer_create(GL_ARRAY_BUFFER, sizeof(struct paint), NULL);
	descriptor = gemgl_buffer_export(name);
	CHECK_EQ(buffer_parameter(GL_ARRAY_BUFFER, GL_BUFFER_SIZE),
		 sizeof(struct paint));
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), 0);
	CHECK_GE(lseek(descriptor, 0, SEEK_END), sizeof(struct paint));
}

TEST(a_new_store_leaves_the_export_alone, CORE)
{
	GLuint name = generate();
	int descriptor = export_paint(name, GREEN);

	paint_store(name, RED, STORE_SIZE);
	CHECK_EQ(repaint(descriptor, BLUE), GREEN);
	CHECK_EQ(route_paint(BY_VERTICES, name), RED);
}

TEST(export_errors, CORE, .vram = "2M")
{
	struct context *context = current;
	GLuint name = generate();
	uint32_t handle;

	CHECK_FAILS(gemgl_buffer_export(0), ENOENT);
	CHECK_FAILS(gemgl_buffer_export(name + 1), ENOENT);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK_FAILS(gemgl_buffer_export(name), ENODATA);

	paint_store(name, GREEN, 2 * MIB);
	handle = gemgl_buffer_handle(name);
	CHECK_FAILS(gemgl_buffer_export(name), ENOSPC);
	CHECK_EQ(gemgl_buffer_handle(name), handle);
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), GREEN);

	paint_store(name, GREEN, STORE_SIZE);
	CHECK(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
	CHECK_FAILS(gemgl_buffer_export(name), EBUSY);
	CHECK(glUnmapBuffer(GL_ARRAY_BUFFER));

	context_use(NULL);
	CHECK_FAILS(gemgl_buffer_export(name), ENXIO);
	context_use(context);
	CHECK_HANDLES(1);
}

TEST(an_immutable_store_is_exported_before_first_use, DESKTOP)
{
	static struct paint paints[STORE_SIZE / sizeof(struct paint) + 1];
	GLuint names[2];

	paints[0] = paint_of(GREEN);
	glCreateBuffers(2, names);
	glNamedBufferStorage(names[0], STORE_SIZE, paints, 0);
	glNamedBufferStorage(names[1], STORE_SIZE, paints, 0);
	check_same_memory(names[0], gemgl_buffer_export(names[0]));
	CHECK_GE(gemgl_buffer_export(names[0]), 0);

	CHECK_EQ(route_paint(BY_VERTICES, names[1]), GREEN);
	CHECK_FAILS(gemgl_buffer_export(names[1]), EBUSY);
	CHECK_EQ(route_paint(BY_VERTICES, names[1]), GREEN);
}

TEST(import_errors, CORE)
{
	struct context *context = current;
	int descriptor = export_paint(generate(), RED), ends[2];
	int unsealed = memfd_create("unsealed", MFD_CLOEXEC);
	GLuint name = paint_create(GREEN), immutable;

	CHECK_FAILS(gemgl_buffer_import(0, descriptor), ENOENT);
	CHECK_FAILS(gemgl_buffer_import(name + 1, descriptor), ENOENT);
	CHECK_FAILS(gemgl_buffer_import(name, -1), EBADF);
	CHECK(!pipe(ends) && !ftruncate(unsealed, STORE_SIZE));
	CHECK_FAILS(gemgl_buffer_import(name, ends[1]), EINVAL);
	CHECK_FAILS(gemgl_buffer_import(name, unsealed), EINVAL);

	CHECK(glMapNamedBuffer(name, GL_READ_ONLY));
	CHECK_FAILS(gemgl_buffer_import(name, descriptor), EBUSY);
	CHECK(glUnmapNamedBuffer(name));
	glCreateBuffers(1, &immutable);
	glNamedBufferStorage(immutable, 64, NULL, 0);
	CHECK_FAILS(gemgl_buffer_import(immutable, descriptor), EPERM);

	context_use(NULL);
	CHECK_FAILS(gemgl_buffer_import(name, descriptor), ENXIO);
	context_use(context);
	CHECK_HANDLES(3);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
}

TEST(a_read_only_memfd_is_refused, CORE | EMBEDDED_ONLY)
{
	GLuint name = generate();
	int descriptor = export_paint(name, RED);
	char path[40];

	buffer_delete(name);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", descriptor);
	descriptor = open(path, O_RDONLY | O_CLOEXEC);
	CHECK_FAILS(gemgl_buffer_import(generate(), descriptor), EACCES);
	CHECK_HANDLES(0);
}

TEST(an_import_replaces_a_store_in_use, EVERY_API)
{
	int descriptor = export_paint(generate(), GREEN);
	GLuint name = paint_create(RED);

	route_bind(BY_STORAGE, name);
	route_draw(BY_STORAGE);
	CHECK(!gemgl_buffer_import(name, descriptor));
	paint_create(BLUE);
	CHECK_EQ(take_frame(), RED);
	route_draw(BY_STORAGE);
	CHECK_EQ(take_frame(), GREEN);
	CHECK_EQ(buffer_parameter(GL_SHADER_STORAGE_BUFFER, GL_BUFFER_SIZE),
		 STORE_SIZE);
	glFinish();
	CHECK_HANDLES(2);
}

TEST(two_names_share_one_import, EVERY_API)
{
	GLuint name = generate(), first, second;
	int descriptor = export_paint(name, GREEN);

	buffer_delete(name);
	CHECK_HANDLES(0);
	first = import(descriptor);
	context_create(current->flags, current);
	second = import(descriptor);
	close(descriptor);
	CHECK(glIsBuffer(first));
	CHECK_EQ(gemgl_buffer_handle(first), gemgl_buffer_handle(second));
	CHECK_HANDLES(1);
	CHECK_EQ(live_bytes(), STORE_SIZE);

	buffer_delete(first);
	CHECK_HANDLES(1);
	CHECK_EQ(route_paint(BY_VERTICES, second), GREEN);
	glFinish();
	buffer_delete(second);
	CHECK_HANDLES(0);
}

/* Sends @descriptor, or receives one if that is -1. */
static int pass_descriptor(int socket, int descriptor)
{
	_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))] = { 0 };
	struct msghdr message = {
		.msg_iov = &(struct iovec){ &(char){ 0 }, 1 },
		.msg_iovlen = 1,
		.msg_control = control,
		.msg_controllen = sizeof(control),
	};
	struct cmsghdr *header = CMSG_FIRSTHDR(&message);

	header->cmsg_level = SOL_SOCKET;
	header->cmsg_type = SCM_RIGHTS;
	header->cmsg_len = CMSG_LEN(sizeof(int));
	memcpy(CMSG_DATA(header), &descriptor, sizeof(int));
	CHECK_EQ(descriptor < 0 ? recvmsg(socket, &message, 0) :
				  sendmsg(socket, &message, 0),
		 1);
	memcpy(&descriptor, CMSG_DATA(header), sizeof(int));
	return descriptor;
}

TEST(a_buffer_outlives_the_process_that_made_it, 0)
{
	int sockets[2], descriptor;
	uint64_t used = 0;
	GLuint name;
	pid_t child;

	CHECK(!socketpair(AF_UNIX, SOCK_STREAM, 0, sockets));
	child = fork();
	if (!child) {
		context_create(ES, NULL);
		name = generate();
		pass_descriptor(sockets[1], export_paint(name, GREEN));
		buffer_delete(name);
		exit(EXIT_SUCCESS);
	}
	check_child(child);
	descriptor = pass_descriptor(sockets[0], -1);

	context_create(CORE, NULL);
	name = import(descriptor);
	close(descriptor);
	CHECK_EQ(route_paint(BY_INDICES, name), GREEN);
	glFinish();
	if (on_kernel)
		used = kernel_vram_used();
	buffer_delete(name);
	CHECK_HANDLES(0);
	if (on_kernel)
		CHECK_EQ(used - kernel_vram_used(), STORE_SIZE);
}

static void check_foreign(int descriptor)
{
	uint64_t used = kernel_vram_used();
	GLuint name = import(descriptor);

	CHECK_HANDLES(1);
	CHECK_EQ(kernel_vram_used(), used);
	check_same_memory(name, descriptor);
	glNamedBufferSubData(name, 0, 4, &(uint32_t){ BLUE });
	CHECK_EQ(repaint(gemgl_buffer_export(name), RED), BLUE);
	buffer_delete(name);
	glFinish();
	CHECK_HANDLES(0);
}

TEST(imports_from_udmabuf, CORE | KERNEL_ONLY | WITH_UDMABUF)
{
	int memory = memfd_create("pages", MFD_ALLOW_SEALING);
	struct udmabuf_create create = { .memfd = memory, .size = STORE_SIZE };

	CHECK(!ftruncate(memory, STORE_SIZE));
	CHECK(!fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK));
	check_foreign(
		ioctl(open("/dev/udmabuf", O_RDWR), UDMABUF_CREATE, &create));
}

static int export_from_vgem(uint32_t flags)
{
	struct drm_mode_create_dumb create = { .width = STORE_SIZE / 4,
					       .height = 1,
					       .bpp = 32 };
	int vgem = drmOpen("vgem", NULL), descriptor = -1;

	CHECK(!drmIoctl(vgem, DRM_IOCTL_MODE_CREATE_DUMB, &create));
	CHECK(!drmPrimeHandleToFD(vgem, create.handle, flags, &descriptor));
	close(vgem);
	return descriptor;
}

TEST(imports_from_vgem, CORE | KERNEL_ONLY | WITH_VGEM)
{
	check_foreign(export_from_vgem(DRM_RDWR));
	CHECK_FAILS(gemgl_buffer_import(generate(), export_from_vgem(0)),
		    EACCES);
	CHECK_HANDLES(0);
}

TEST(another_drivers_memory_takes_no_vram, CORE | KERNEL_ONLY | WITH_VGEM,
     .vram = "1M")
{
	CHECK(!gemgl_buffer_import(generate(), export_from_vgem(DRM_RDWR)));
	CHECK_EQ(get_integer(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX),
		 1024);
	buffer_create(GL_ARRAY_BUFFER, MIB, NULL);
}
