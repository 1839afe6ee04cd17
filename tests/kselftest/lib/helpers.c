// SPDX-License-Identifier: MIT
#include <glob.h>
#include <linux/udmabuf.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>

#include "helpers.h"

__thread void (*before_giving_up)(void);

void give_up(const char *file, int line, const char *what)
{
	int error = errno;

	if (before_giving_up)
		before_giving_up();
	fprintf(stderr, "# %s:%d: %s is false (errno: %s)\n", file, line, what,
		strerror(error));
	_exit(1);
}

double seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

/* By sysfs, since opening a primary node can make this process its master. */
struct path node_path(const char *driver, const char *node)
{
	struct path path;
	glob_t found;

	snprintf(path.text, sizeof(path.text), "/sys/devices/*/%s/drm/%s*",
		 driver, node);
	MUST(!glob(path.text, 0, NULL, &found));
	snprintf(path.text, sizeof(path.text), "/dev/dri%s",
		 strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	return path;
}

struct path debugfs_path_of(const char *device, const char *name)
{
	struct path card = node_path(device, PRIMARY_NODE), path;

	snprintf(path.text, sizeof(path.text), "/sys/kernel/debug/dri/%.8s/%s",
		 card.text + strlen("/dev/dri/" PRIMARY_NODE), name);
	return path;
}

struct path debugfs_path(const char *name)
{
	return debugfs_path_of("gemgl", name);
}

int open_node(const char *driver, const char *node)
{
	struct path path = node_path(driver, node);
	int fd = open(path.text, O_RDWR | O_CLOEXEC);

	MUST(fd >= 0);
	return fd;
}

int open_client(void)
{
	return open_node("gemgl", RENDER_NODE);
}

int open_other_driver(const char *driver)
{
	struct path text;

	snprintf(text.text, sizeof(text.text), "/sys/module/%s", driver);
	if (access(text.text, F_OK)) {
		snprintf(text.text, sizeof(text.text), "modprobe %s", driver);
		MUST(!system(text.text));
	}
	return open_node(driver, PRIMARY_NODE);
}

int call(int fd, unsigned long request, void *args)
{
	return ioctl(fd, request, args) ? -errno : 0;
}

struct drm_gemgl_query query(int fd)
{
	struct drm_gemgl_query args = {};

	MUST(!call(fd, DRM_IOCTL_GEMGL_QUERY, &args));
	return args;
}

uint64_t vram_used(void)
{
	int fd = open_client();
	uint64_t used = query(fd).vram_used;

	close(fd);
	return used;
}

int try_create(int fd, uint64_t size, uint32_t flags)
{
	struct drm_gemgl_create args = { .size = size, .flags = flags };

	return call(fd, DRM_IOCTL_GEMGL_CREATE, &args);
}

struct drm_gemgl_create create(int fd, uint64_t size, uint32_t flags)
{
	struct drm_gemgl_create args = { .size = size, .flags = flags };

	MUST(!call(fd, DRM_IOCTL_GEMGL_CREATE, &args));
	return args;
}

struct drm_mode_create_dumb create_dumb(int fd, uint32_t width, uint32_t height,
					uint32_t bpp)
{
	struct drm_mode_create_dumb args = { .width = width,
					     .height = height,
					     .bpp = bpp };

	MUST(!call(fd, DRM_IOCTL_MODE_CREATE_DUMB, &args));
	return args;
}

int gem_close(int fd, uint32_t handle)
{
	struct drm_gem_close args = { .handle = handle };

	return call(fd, DRM_IOCTL_GEM_CLOSE, &args);
}

int close_batch(int fd, const uint32_t *handles, uint32_t count,
		uint32_t *closed)
{
	struct drm_gemgl_close args = {
		.handles = (uintptr_t)handles,
		.count = count,
		.closed = 12345,
	};
	int ret = call(fd, DRM_IOCTL_GEMGL_CLOSE, &args);

	if (closed)
		*closed = args.closed;
	return ret;
}

int set_label(int fd, uint32_t handle, const void *bytes, uint32_t length)
{
	struct drm_gemgl_label args = {
		.label = (uintptr_t)bytes,
		.handle = handle,
		.length = length,
	};

	return call(fd, DRM_IOCTL_GEMGL_LABEL, &args);
}

int set_limit(int fd, uint64_t limit)
{
	struct drm_gemgl_set_limit args = { .limit = limit };

	return call(fd, DRM_IOCTL_GEMGL_SET_LIMIT, &args);
}

int export_handle(int fd, uint32_t handle)
{
	struct drm_prime_handle args = { .handle = handle,
					 .flags = DRM_CLOEXEC | DRM_RDWR };

	return call(fd, DRM_IOCTL_PRIME_HANDLE_TO_FD, &args) ?: args.fd;
}

int import_dma_buf(int fd, int dma_buf)
{
	struct drm_prime_handle args = { .fd = dma_buf };

	return call(fd, DRM_IOCTL_PRIME_FD_TO_HANDLE, &args) ?:
							       (int)args.handle;
}

int flink(int fd, uint32_t handle)
{
	struct drm_gem_flink args = { .handle = handle };

	return call(fd, DRM_IOCTL_GEM_FLINK, &args) ?: (int)args.name;
}

int open_flink(int fd, uint32_t name)
{
	struct drm_gem_open args = { .name = name };

	return call(fd, DRM_IOCTL_GEM_OPEN, &args) ?: (int)args.handle;
}

int vgem_dma_buf(size_t size)
{
	int vgem = open_other_driver("vgem");
	int dma_buf = export_handle(
		vgem,
		create_dumb(vgem, PAGE, WHOLE_PAGES(size) / PAGE, 8).handle);

	close(vgem);
	return dma_buf;
}

int udmabuf_dma_buf(size_t size)
{
	struct udmabuf_create args = {
		.memfd = memfd_create("pages", MFD_ALLOW_SEALING),
		.size = size,
	};
	int device, dma_buf;

	MUST(!ftruncate(args.memfd, size));
	MUST(!fcntl(args.memfd, F_ADD_SEALS, F_SEAL_SHRINK));
	device = open("/dev/udmabuf", O_RDWR | O_CLOEXEC);
	dma_buf = device < 0 ? -1 : ioctl(device, UDMABUF_CREATE, &args);
	if (dma_buf < 0)
		dma_buf = -errno;
	close(device);
	close(args.memfd);
	return dma_buf;
}

int attach_fence(int fd, uint32_t handle, uint32_t flags, uint32_t timeout_ms)
{
	struct drm_gemgl_fence_attach args = { .handle = handle,
					       .flags = flags,
					       .timeout_ms = timeout_ms };

	return call(fd, DRM_IOCTL_GEMGL_FENCE_ATTACH, &args) ?: (int)args.fence;
}

int signal_fence(int fd, uint32_t id)
{
	struct drm_gemgl_fence_signal args = { .fence = id };

	return call(fd, DRM_IOCTL_GEMGL_FENCE_SIGNAL, &args);
}

int try_map(int fd, uint64_t offset, size_t size, int flags)
{
	void *memory =
		mmap(NULL, size, PROT_READ | PROT_WRITE, flags, fd, offset);

	return memory == MAP_FAILED ? -errno : munmap(memory, size);
}

uint8_t *map(int fd, uint64_t offset, size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd,
			    offset);

	MUST(memory != MAP_FAILED);
	return memory;
}

uint8_t *map_heap(int fd, size_t size)
{
	return map(fd, query(fd).heap_mmap_offset, size);
}

uint8_t *map_dumb(int fd, const struct drm_mode_create_dumb *dumb)
{
	struct drm_mode_map_dumb args = { .handle = dumb->handle };

	MUST(!call(fd, DRM_IOCTL_MODE_MAP_DUMB, &args));
	return map(fd, args.offset, dumb->size);
}

void *map_for_children(size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	MUST(memory != MAP_FAILED);
	return memory;
}

uint64_t resident_bytes(void *memory, size_t size)
{
	unsigned char *pages = malloc(size / PAGE);
	uint64_t bytes = 0;

	MUST(pages && !mincore(memory, size, pages));
	for (size_t i = 0; i < size / PAGE; i++)
		bytes += (pages[i] & 1) * PAGE;
	free(pages);
	return bytes;
}

bool all_bytes_are(const uint8_t *memory, size_t size, uint8_t value)
{
	return memory[0] == value && !memcmp(memory, memory + 1, size - 1);
}

char *read_text(const char *path)
{
	FILE *file = fopen(path, "re");
	size_t room = 0;
	char *text = NULL;

	MUST(file);
	MUST(getdelim(&text, &room, '\0', file) > 0);
	fclose(file);
	return text;
}

int write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
	int ret;

	if (fd < 0)
		return -errno;
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

uint64_t read_number(const char *path, const char *key)
{
	char *text = read_text(path), *line = text;
	uint64_t number;

	while (strncmp(line, key, strlen(key))) {
		line = strchr(line, '\n');
		MUST(line);
		line++;
	}
	line += strlen(key);
	number = strtoull(line + (*line == ':'), NULL, 10);
	free(text);
	return number;
}

uint64_t fdinfo(int fd, const char *key)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), "/proc/self/fdinfo/%d", fd);
	return read_number(path.text, key);
}

int wait_for(pid_t child)
{
	int status;

	MUST(child > 0 && waitpid(child, &status, 0) == child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

uint32_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ull + 1442695040888963407ull;
	return *state >> 33;
}

uint64_t env_number(const char *name, uint64_t fallback)
{
	const char *text = getenv(name);
	uint64_t number;
	char *end;

	if (!text)
		return fallback;
	number = strtoull(text, &end, 0);
	MUST(end != text && !*end);
	return number;
}

uint32_t scaled(uint32_t repeats)
{
	return repeats * env_number("GEMGL_TEST_PERCENT", 100) / 100 ?: 1;
}

int unload(void)
{
	return syscall(SYS_delete_module, "gemgl", O_NONBLOCK) ? -errno : 0;
}

int reload(const char *parameters)
{
	const char *path = getenv("GEMGL_MODULE");
	struct path node;
	int fd, ret;

	MUST(path);
	MUST(EVENTUALLY(unload() != -EWOULDBLOCK));
	fd = open(path, O_RDONLY | O_CLOEXEC);
	MUST(fd >= 0);
	ret = syscall(SYS_finit_module, fd, parameters, 0) ? -errno : 0;
	close(fd);
	if (ret)
		return ret;

	node = node_path("gemgl", RENDER_NODE);
	return chmod(node.text, 0666);
}

bool fails_with(const char *command, const char *message)
{
	FILE *output = popen(command, "re");
	char line[256] = "";

	MUST(output);
	MUST(fgets(line, sizeof(line), output));
	if (pclose(output) && strstr(line, message))
		return true;
	printf("# %s", line);
	return false;
}

uint64_t meminfo(const char *key)
{
	MUST(!write_text("/proc/sys/vm/stat_refresh", "1"));
	return KIB(read_number("/proc/meminfo", key));
}
