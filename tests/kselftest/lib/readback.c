// SPDX-License-Identifier: MIT
#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <signal.h>
#include <sys/time.h>
#include <zlib.h>

#include "readback.h"

int capture(int fd, void *pixels, size_t size)
{
	struct drm_gemgl_capture args = { .pixels = (uintptr_t)pixels,
					  .size = size };

	return call(fd, DRM_IOCTL_GEMGL_CAPTURE, &args);
}

int open_crcs_of(const char *device)
{
	struct path control = debugfs_path_of(device, "crtc-0/crc/control"),
		    data = debugfs_path_of(device, "crtc-0/crc/data");
	int fd;

	MUST(!write_text(control.text, "auto"));
	fd = open(data.text, O_RDONLY | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

int open_crcs(void)
{
	return open_crcs_of("gemgl");
}

uint32_t read_crc(int crcs, uint32_t *frame)
{
	char line[64] = "", *end;

	MUST(read(crcs, line, sizeof(line) - 1) > 0);
	*frame = strtoul(line, &end, 16);
	return strtoul(end, NULL, 16);
}

uint32_t next_crc(int fd, int crcs)
{
	drmVBlank now = { .request.type = DRM_VBLANK_RELATIVE };
	uint32_t crc, frame;

	MUST(!drmWaitVBlank(fd, &now));
	do
		crc = read_crc(crcs, &frame);
	while (frame <= now.reply.sequence);
	return crc;
}

uint32_t crc_of(const struct image *image)
{
	uint32_t crc = 0, pixel;

	for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
		memcpy(&pixel, image->bytes + image->offsets[0] + 4 * i, 4);
		pixel |= 0xff000000;
		crc = crc32(crc, (const Bytef *)&pixel, 4);
	}
	return crc;
}

void add_property(drmModeAtomicReq *request, int fd, uint32_t object,
		  const char *name, uint64_t value)
{
	drmModeAtomicAddProperty(request, object, property_id(fd, object, name),
				 value);
}

int commit_request(int fd, drmModeAtomicReq *request, uint32_t flags)
{
	int ret;

	while ((ret = drmModeAtomicCommit(fd, request, flags, NULL)) == -EBUSY)
		usleep(1000);
	drmModeAtomicFree(request);
	return ret;
}

int commit_with_fences(const struct stage *stage, uint32_t fb, int in_fence,
		       uint32_t flags, struct out_fences *fences)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int fd = stage->fd;

	add_property(request, fd, stage->crtc, "OUT_FENCE_PTR",
		     (uintptr_t)&fences->crtc);
	add_property(request, fd, stage->writeback, "WRITEBACK_FB_ID", fb);
	add_property(request, fd, stage->writeback, "WRITEBACK_OUT_FENCE_PTR",
		     (uintptr_t)&fences->writeback);
	if (in_fence >= 0)
		add_property(request, fd, stage->planes[PRIMARY], "IN_FENCE_FD",
			     in_fence);
	return commit_request(fd, request, flags);
}

int fence_status(int sync_file)
{
	struct pollfd wait = { .fd = sync_file, .events = POLLIN };
	struct sync_fence_info fence;
	struct sync_file_info info = { .num_fences = 1,
				       .sync_fence_info = (uintptr_t)&fence };

	MUST(poll(&wait, 1, 60000) >= 0);
	MUST(!call(sync_file, SYNC_IOC_FILE_INFO, &info));
	return info.status;
}

struct gate make_gate(uint32_t timeout_ms)
{
	struct dma_buf_export_sync_file sync = { .flags = DMA_BUF_SYNC_READ };
	int client = open_client();
	uint32_t handle = create(client, PAGE, SHAREABLE).handle;
	int dma_buf = export_handle(client, handle);

	MUST(attach_fence(client, handle, DRM_GEMGL_FENCE_WRITE, timeout_ms) >
	     0);
	MUST(!call(dma_buf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &sync));
	close(dma_buf);
	return (struct gate){ client, sync.fd };
}

static void do_nothing(int number)
{
}

void interrupt_every(int ms)
{
	struct timeval interval = { .tv_usec = 1000L * ms };
	struct itimerval timer = { interval, interval };
	struct sigaction action = { .sa_handler = do_nothing };

	MUST(!sigaction(SIGALRM, &action, NULL));
	MUST(!setitimer(ITIMER_REAL, &timer, NULL));
}

uint64_t module_users(void)
{
	return read_number("/sys/module/gemgl/refcnt", "");
}
