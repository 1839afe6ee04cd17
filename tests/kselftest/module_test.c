// SPDX-License-Identifier: MIT
/* Parameters, unbinding and reloading. $GEMGL_MODULE is the path of gemgl.ko. */
#include <linux/userfaultfd.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>

#include "lib/fixture.h"
#include "lib/kms.h"
#include "lib/syncobj.h"

#define DRIVER "/sys/bus/platform/drivers/gemgl/"

FIXTURE(module){};

FIXTURE_SETUP(module)
{
}

FIXTURE_TEARDOWN_PARENT(module)
{
	EXPECT_EQ(0, reload("display=1"));
}

TEST_F(module, defaults_are_half_of_ram_and_no_display)
{
	struct drm_mode_card_res resources = {};
	struct sysinfo system;
	int fd;

	ASSERT_EQ(0, reload(""));
	fd = open_node("gemgl", PRIMARY_NODE);
	MUST(!sysinfo(&system));
	EXPECT_LE(llabs((int64_t)(system.totalram * system.mem_unit / 2 -
				  query(fd).vram_size)),
		  MIB(2));
	EXPECT_EQ(-EOPNOTSUPP,
		  call(fd, DRM_IOCTL_MODE_GETRESOURCES, &resources));
	EXPECT_EQ(PAGE, create_dumb(fd, 32, 32, 32).size);
}

TEST_F(module, bad_parameters_are_refused)
{
	EXPECT_EQ(-EINVAL, reload("vram_mb=-1"));
	EXPECT_EQ(-EINVAL, reload("vram_mb=1G"));
	EXPECT_EQ(-EINVAL, reload("max_handles=0"));
	EXPECT_EQ(-EINVAL, reload("devices=0"));
	EXPECT_EQ(-EINVAL, reload("devices=5"));
	EXPECT_EQ(-EINVAL, reload("display=1 outputs=0"));
	EXPECT_EQ(-EINVAL, reload("display=1 outputs=5"));
	EXPECT_EQ(-EINVAL, reload("display=1 overlays=17"));
}

TEST_F(module, sync_objects_can_be_taken_away)
{
	uint64_t offered = 1;
	int fd;

	ASSERT_EQ(0, reload("sync_objects=0"));
	fd = open_client();
	EXPECT_EQ(0, drmGetCap(fd, DRM_CAP_SYNCOBJ_TIMELINE, &offered));
	EXPECT_EQ(0, offered);
	EXPECT_EQ(-EOPNOTSUPP, syncobj_create(fd, 0));
}

TEST_F(module, vram_runs_out_cleanly)
{
	struct drm_mode_create_dumb dumb = { .width = 1,
					     .height = 1,
					     .bpp = 8 };
	uint32_t handle;
	int first, second;

	ASSERT_EQ(0, reload("vram_mb=2 display=1"));
	first = open_client();
	second = open_node("gemgl", PRIMARY_NODE);
	EXPECT_EQ(-ENOSPC, try_create(first, MIB(2) + 1, 0));

	handle = create(first, MIB(2) - 10, 0).handle;
	EXPECT_EQ(-ENOSPC, try_create(second, 11, 0));
	EXPECT_EQ(-ENOSPC, try_create(second, 11, SHAREABLE));
	EXPECT_EQ(-ENOSPC, call(second, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
	EXPECT_HOLDS(second, 0, 0);
	EXPECT_EQ(0, try_create(second, 10, 0));
	EXPECT_EQ(MIB(2), vram_used());

	ASSERT_EQ(0, gem_close(first, handle));
	EXPECT_EQ(0, try_create(second, MIB(2) - 10, SHAREABLE));
}

TEST_F(module, largest_object_works)
{
	struct drm_gemgl_query limits;
	int fd;

	ASSERT_EQ(0, reload("vram_mb=4294967295"));
	fd = open_client();
	limits = query(fd);
	EXPECT_LE((limits.heap_mmap_offset + limits.heap_size) / PAGE,
		  INT32_MAX);

	for (int i = 0; i < 3; i++) {
		struct drm_gemgl_create object =
			create(fd, limits.max_object_size, 0);
		uint8_t *bytes = map(fd,
				     limits.heap_mmap_offset + object.offset,
				     object.size);

		EXPECT_EQ(DRM_GEMGL_CREATED_ZEROED, object.out_flags);
		EXPECT_EQ(0, bytes[0] + bytes[object.size - 1]);
		bytes[0] = bytes[object.size - 1] = 1;
		MUST(i != 1 || !gem_close(fd, object.handle));
	}
	EXPECT_HOLDS(fd, 2, 2 * limits.max_object_size);
}

TEST_F(module, charge_may_be_larger_than_any_object)
{
	uint64_t size = MIB(4294967295);
	int fd;

	ASSERT_EQ(0, reload("vram_mb=4294967295"));
	fd = open_client();
	create(fd, size, CHARGE);
	EXPECT_HOLDS(fd, 1, size);
	EXPECT_EQ(size, query(fd).client_image_bytes);
	EXPECT_EQ(size, vram_used());
}

TEST_F(module, handles_are_limited_for_each_client)
{
	int fd, other, dma_buf, name;

	ASSERT_EQ(0, reload("max_handles=100"));
	fd = open_node("gemgl", PRIMARY_NODE);
	other = open_client();
	name = flink(fd, create(fd, 1, SHAREABLE).handle);
	for (uint32_t i = 1; i < query(fd).max_handles; i++)
		create(fd, 1, 0);
	dma_buf = export_handle(other, create(other, 1, SHAREABLE).handle);

	MUST(!setuid(65534));
	EXPECT_EQ(-ENOSPC, try_create(fd, 1, 0));
	EXPECT_EQ(-ENOSPC, try_create(fd, 1, SHAREABLE));
	EXPECT_EQ(-ENOSPC, try_create(fd, 1, CHARGE));
	EXPECT_EQ(-ENOSPC, import_dma_buf(fd, dma_buf));
	EXPECT_EQ(-ENOSPC, open_flink(fd, name));
	EXPECT_HOLDS(fd, 100, 100);
	ASSERT_EQ(0, gem_close(fd, 50));
	EXPECT_EQ(0, try_create(fd, 1, 0));
}

struct pending_call {
	pthread_t thread;
	int fd;
	unsigned long request;
	void *args;
	_Atomic bool done;
};

static void *make_call(void *data)
{
	struct pending_call *pending = data;

	call(pending->fd, pending->request, pending->args);
	pending->done = true;
	return NULL;
}

/* Whether @request waits while @first is held up, on its argument's page. */
static bool waits_for(int fd, unsigned long first, unsigned long request)
{
	void *page = mmap(NULL, PAGE, PROT_READ | PROT_WRITE,
			  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct uffdio_register range = {
		.range = { (uintptr_t)page, PAGE },
		.mode = UFFDIO_REGISTER_MODE_MISSING,
	};
	int faults = syscall(SYS_userfaultfd, O_CLOEXEC);
	struct uffdio_api api = { .api = UFFD_API };
	uint64_t zeros[32] = {};
	struct pending_call calls[] = {
		{ .fd = fd, .request = first, .args = page },
		{ .fd = fd, .request = request, .args = zeros },
	};
	struct uffd_msg fault;
	bool waited;

	MUST(!call(faults, UFFDIO_API, &api) &&
	     !call(faults, UFFDIO_REGISTER, &range));
	MUST(!pthread_create(&calls[0].thread, NULL, make_call, &calls[0]));
	MUST(read(faults, &fault, sizeof(fault)) == sizeof(fault));
	MUST(!pthread_create(&calls[1].thread, NULL, make_call, &calls[1]));
	query(fd);
	usleep(50000);
	waited = !calls[1].done;

	close(faults);
	for (size_t i = 0; i < ARRAY_SIZE(calls); i++)
		pthread_join(calls[i].thread, NULL);
	return waited;
}

TEST_F(module, lock_handles_keeps_a_new_handle_from_other_threads)
{
	const unsigned long pairs[][2] = {
		{ DRM_IOCTL_GEMGL_CREATE, DRM_IOCTL_GEM_CLOSE },
		{ DRM_IOCTL_GEMGL_CREATE, DRM_IOCTL_GEM_FLINK },
		{ DRM_IOCTL_GEM_OPEN, DRM_IOCTL_GEMGL_CLOSE },
		{ DRM_IOCTL_MODE_CREATE_DUMB, DRM_IOCTL_MODE_DESTROY_DUMB },
		{ DRM_IOCTL_PRIME_FD_TO_HANDLE, DRM_IOCTL_PRIME_HANDLE_TO_FD },
		{ DRM_IOCTL_MODE_GETFB, DRM_IOCTL_GEM_CLOSE },
		/* Another size of the same structure. */
		{ DRM_IOCTL_MODE_GETFB2, DRM_IOW(0x09, uint32_t) },
	};
	int fd;

	ASSERT_EQ(0, reload("display=1 lock_handles=1"));
	fd = open_node("gemgl", PRIMARY_NODE);
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		EXPECT_TRUE(waits_for(fd, pairs[i][0], pairs[i][1]));
	EXPECT_EQ(0, gem_close(fd, create(fd, 1, 0).handle));
}

TEST_F(module, stays_while_a_file_or_a_dma_buf_is_open)
{
	int fd = open_client();
	int dma_buf = export_handle(fd, create(fd, 1, SHAREABLE).handle);

	EXPECT_EQ(-EWOULDBLOCK, unload());
	close(fd);
	EXPECT_EQ(-EWOULDBLOCK, unload());
	close(dma_buf);
	EXPECT_TRUE(EVENTUALLY(!unload()));
}

TEST_F(module, unbinding_harms_no_client)
{
	int fd = open_node("gemgl", PRIMARY_NODE);
	struct output output = find_output(fd);
	struct picture picture =
		create_picture(fd, 1024, 768, DRM_FORMAT_XRGB8888);
	uint64_t heap_offset = query(fd).heap_mmap_offset;
	int dma_buf = export_handle(fd, picture.dumb.handle);
	uint8_t *heap = map_heap(fd, MIB(2));
	uint8_t *private = heap + create(fd, MIB(1), 0).offset;
	int handle, fresh;

	ASSERT_EQ(0, gem_close(fd, create(fd, MIB(1), 0).handle));
	memset(private, 1, MIB(1));
	memset(picture.pixels, 2, MIB(1));
	ASSERT_EQ(0, set_mode(&output, &output.preferred, picture.fb));
	ASSERT_EQ(0, drmModePageFlip(fd, output.crtc, picture.fb,
				     DRM_MODE_PAGE_FLIP_EVENT, NULL));

	ASSERT_EQ(0, write_text(DRIVER "unbind", "gemgl"));
	EXPECT_EQ(DRM_EVENT_FLIP_COMPLETE, read_event(fd).base.type);
	EXPECT_EQ(-ENODEV, try_create(fd, 1, 0));
	EXPECT_EQ(-ENODEV, gem_close(fd, picture.dumb.handle));
	EXPECT_EQ(-ENODEV, try_map(fd, heap_offset, PAGE, MAP_SHARED));
	EXPECT_EQ(2, fdinfo(fd, "gemgl-handles"));
	EXPECT_TRUE(all_bytes_are(private, MIB(1), 1));
	EXPECT_TRUE(all_bytes_are(picture.pixels, MIB(1), 2));

	/* To the new device, the old one's dma-buf is another driver's. */
	ASSERT_EQ(0, write_text(DRIVER "bind", "gemgl"));
	fresh = open_client();
	handle = import_dma_buf(fresh, dma_buf);
	ASSERT_GT(handle, 0);
	munmap(picture.pixels, picture.dumb.size);
	close(dma_buf);
	close(fd);
	EXPECT_EQ(0, vram_used());
	EXPECT_TRUE(all_bytes_are(map(export_handle(fresh, handle), 0, MIB(1)),
				  MIB(1), 2));
}

static _Noreturn void flip_and_allocate_until_unplugged(void)
{
	int fd = open_node("gemgl", PRIMARY_NODE);
	struct output output = find_output(fd);
	struct picture picture =
		create_picture(fd, 1024, 768, DRM_FORMAT_XRGB8888);

	raise(SIGSTOP);
	while (try_create(fd, 64, 0) != -ENODEV) {
		set_mode(&output, NULL, 0);
		set_mode(&output, &output.preferred, picture.fb);
		drmModePageFlip(fd, output.crtc, picture.fb, 0, NULL);
		picture.pixels[0]++;
	}
	_exit(0);
}

TEST_F(module, unbinding_races_with_mode_setting)
{
	for (int round = 0; round < 5; round++) {
		pid_t child = fork();

		if (!child)
			flip_and_allocate_until_unplugged();
		ASSERT_EQ(child, waitpid(child, NULL, WUNTRACED));
		kill(child, SIGCONT);
		usleep(7000 * round);
		ASSERT_EQ(0, write_text(DRIVER "unbind", "gemgl"));
		EXPECT_EQ(0, wait_for(child));
		ASSERT_EQ(0, write_text(DRIVER "bind", "gemgl"));
	}
}

static _Noreturn void churn(uint64_t random, const char *node)
{
	int fd = open(node, O_RDWR);
	uint8_t *heap = map_heap(fd, MIB(64));
	uint32_t handles[16] = {};

	for (;;) {
		uint32_t *handle =
			&handles[next_random(&random) % ARRAY_SIZE(handles)];
		uint32_t flags = next_random(&random) % 4 ? 0 : SHAREABLE;
		struct drm_gemgl_create object =
			create(fd, 1 + next_random(&random) % KIB(64), flags);

		memset(flags ? map(fd, object.offset, PAGE) :
			       heap + object.offset,
		       1, flags ? PAGE : object.size);
		if (flags)
			close(export_handle(fd, object.handle));
		gem_close(fd, *handle);
		*handle = object.handle;
	}
}

TEST_F(module, killed_clients_and_reloads_leave_nothing)
{
	struct path node = node_path("gemgl", RENDER_NODE);
	uint64_t shmem = meminfo("Shmem:"), random = 1;
	pid_t clients[4];

	for (uint32_t round = 0; round < scaled(50); round++) {
		for (size_t i = 0; i < ARRAY_SIZE(clients); i++) {
			uint64_t seed = next_random(&random);

			clients[i] = fork();
			if (!clients[i])
				churn(seed, node.text);
		}
		for (size_t i = 0; i < ARRAY_SIZE(clients); i++) {
			usleep(next_random(&random) % 10000);
			kill(clients[i], SIGKILL);
		}
		for (size_t i = 0; i < ARRAY_SIZE(clients); i++)
			ASSERT_EQ(128 + SIGKILL, wait_for(clients[i]));
	}
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));

	/* Each unload finds a pending reclaim tick, and every other one a display. */
	for (uint32_t round = 0; round < scaled(50); round++) {
		int fd;

		ASSERT_EQ(0, reload(round % 2 ? "display=1" : ""));
		fd = open_client();
		ASSERT_EQ(0, gem_close(fd, create(fd, MIB(1), 0).handle));
		close(fd);
	}
	EXPECT_TRUE(EVENTUALLY(meminfo("Shmem:") <= shmem + KIB(256)));
}

TEST_HARNESS_MAIN
