// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The debugfs files: gemgl_vram, and gemgl_objects with a line for each handle. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "gemgl_client.h"
#include "gemgl_debugfs.h"
#include "gemgl_object.h"
#include "gemgl_private.h"

/*
 * The list can have millions of lines, so it is made a line at a time. Between
 * lines no lock is held, and the place is a client's id and a handle.
 */
struct gemgl_cursor {
	struct gemgl_device *gdev;
	u64 client_id;
	int handle;

	/* Only within a line. The cursor holds a reference to @obj. */
	struct gemgl_client *client;
	struct drm_gem_object *obj;
};

static struct drm_gem_object *gemgl_object_from_handle(struct drm_file *file,
						       int *handle)
{
	struct drm_gem_object *obj;

	spin_lock(&file->table_lock);
	obj = idr_get_next(&file->object_idr, handle);
	if (obj)
		drm_gem_object_get(obj);
	spin_unlock(&file->table_lock);

	return obj;
}

/* Go to the first handle at or after the cursor's place. */
static void *gemgl_cursor_seek(struct gemgl_cursor *cursor)
{
	struct gemgl_device *gdev = cursor->gdev;

	for (;;) {
		/* Idle clients fill no buffer, and a seek passes every line. */
		mutex_unlock(&gdev->clients_lock);
		cond_resched();
		mutex_lock(&gdev->clients_lock);

		cursor->client = gemgl_client_from_id(gdev, cursor->client_id);
		if (!cursor->client)
			return NULL;

		if (cursor->client->id != cursor->client_id)
			cursor->handle = 0;
		cursor->client_id = cursor->client->id;
		cursor->obj = gemgl_object_from_handle(cursor->client->file,
						       &cursor->handle);
		if (cursor->obj)
			return cursor;

		cursor->client_id++;
		cursor->handle = 0;
	}
}

static void gemgl_cursor_put(struct gemgl_cursor *cursor)
{
	drm_gem_object_put(cursor->obj);
	cursor->obj = NULL;
}

static void *gemgl_objects_start(struct seq_file *m, loff_t *pos)
{
	struct gemgl_cursor *cursor = m->private;

	mutex_lock(&cursor->gdev->clients_lock);
	if (*pos)
		return gemgl_cursor_seek(cursor);

	cursor->client_id = 0;
	cursor->handle = 0;
	return SEQ_START_TOKEN;
}

static void *gemgl_objects_next(struct seq_file *m, void *item, loff_t *pos)
{
	struct gemgl_cursor *cursor = m->private;

	gemgl_cursor_put(cursor);
	cursor->handle++;
	++*pos;
	return gemgl_cursor_seek(cursor);
}

static void gemgl_objects_stop(struct seq_file *m, void *item)
{
	struct gemgl_cursor *cursor = m->private;

	gemgl_cursor_put(cursor);
	mutex_unlock(&cursor->gdev->clients_lock);
}

/* Users choose these bytes; they must not forge a line or drive a terminal. */
static void gemgl_put_quoted(struct seq_file *m, const char *bytes,
			     size_t length)
{
	seq_puts(m, " \"");
	seq_escape_mem(m, bytes, length,
		       ESCAPE_HEX | ESCAPE_NAP | ESCAPE_APPEND, "\"\\");
	seq_putc(m, '"');
}

static int gemgl_objects_show(struct seq_file *m, void *item)
{
	struct gemgl_cursor *cursor = m->private;
	struct gemgl_client *client = cursor->client;
	struct drm_gem_object *obj = cursor->obj;
	struct gemgl_label *label;

	if (item == SEQ_START_TOKEN) {
		seq_puts(m,
			 "client pid handle size kind offset command label\n");
		return 0;
	}

	seq_printf(m, "%llu %d %d %llu ", client->id, pid_vnr(client->pid),
		   cursor->handle, to_gemgl_object(obj)->size);
	if (gemgl_kind_of(obj) == GEMGL_PRIVATE)
		seq_printf(m, "private %llu", gemgl_private_offset(obj));
	else if (gemgl_kind_of(obj) == GEMGL_CHARGE)
		seq_puts(m, "image -");
	else
		seq_puts(m, obj->import_attach ? "imported -" : "shareable -");
	gemgl_put_quoted(m, client->comm, strlen(client->comm));

	mutex_lock(&cursor->gdev->label_lock);
	label = to_gemgl_object(obj)->label;
	gemgl_put_quoted(m, label ? label->bytes : "",
			 label ? label->length : 0);
	mutex_unlock(&cursor->gdev->label_lock);

	seq_putc(m, '\n');
	return 0;
}

static const struct seq_operations gemgl_objects_seq_ops = {
	.start = gemgl_objects_start,
	.next = gemgl_objects_next,
	.stop = gemgl_objects_stop,
	.show = gemgl_objects_show,
};

static int gemgl_objects_open(struct inode *inode, struct file *filp)
{
	struct gemgl_cursor *cursor;

	cursor = __seq_open_private(filp, &gemgl_objects_seq_ops,
				    sizeof(*cursor));
	if (!cursor)
		return -ENOMEM;

	cursor->gdev = inode->i_private;
	return 0;
}

static const struct file_operations gemgl_objects_fops = {
	.owner = THIS_MODULE,
	.open = gemgl_objects_open,
	.read = seq_read,
	.llseek = seq_lseek,
	.release = seq_release_private,
};

static int gemgl_vram_show(struct seq_file *m, void *unused)
{
	struct gemgl_device *gdev = m->private;

	seq_printf(m, "size:\t%llu\nused:\t%llu\n", gdev->vram.size,
		   gemgl_vram_used(&gdev->vram));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(gemgl_vram);

void gemgl_debugfs_init(struct drm_minor *minor)
{
	struct gemgl_device *gdev = to_gemgl_device(minor->dev);

	debugfs_create_file("gemgl_objects", 0400, minor->debugfs_root, gdev,
			    &gemgl_objects_fops);
	debugfs_create_file("gemgl_vram", 0400, minor->debugfs_root, gdev,
			    &gemgl_vram_fops);
}
