// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The process's capture file, with an interface for each device.
 */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <nvmemi/capture.h>

#include "common/capture-format.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "anonymize.h"
#include "file.h"

struct interface {
	struct mi_source source;
	struct mi_anonymizer *anonymizer;
};

/* After @stopped, nothing more is written, so that the file has no gap in the middle. */
static struct capture {
	struct mi_pcapng file;
	bool is_open;
	bool anonymize;
	bool stopped;
	__u64 key;
	int error;
	struct interface *interfaces;
	size_t interface_count;
} capture;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* A slip on the command line must not cost the user another kind of file. */
static int check_replaceable(const char *path)
{
	__u8 start[128] = {};
	struct stat status;
	int fd;

	if (lstat(path, &status))
		return errno == ENOENT ? 0 : mi_fail_errno("cannot create the capture");
	if (!S_ISREG(status.st_mode))
		return mi_fail(-EINVAL, "a capture must be a regular file");
	if (!status.st_size)
		return 0;

	fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	if (fd < 0)
		return mi_fail_errno("the file exists, and cannot be read");
	(void)!read(fd, start, sizeof(start));
	close(fd);
	if (get_le32(start) != PCAPNG_SECTION ||
	    !memmem(start, sizeof(start), CAPTURE_VERSION_TEXT, strlen(CAPTURE_VERSION_TEXT)))
		return mi_fail(
			-EEXIST,
			"the file exists and is not a capture of ours; remove it, or choose another");
	return 0;
}

/* A new file takes the name, as somebody else may have the old one open. */
static int create(const char *path, bool anonymize, struct mi_pcapng *file)
{
	char comment[64], *temporary;
	int ret;

	if (asprintf(&temporary, "%s.XXXXXX", path) < 0)
		return mi_no_memory();
	snprintf(comment, sizeof(comment), CAPTURE_VERSION_TEXT "%d%s", NVMEMI_CAPTURE_VERSION,
		 anonymize ? CAPTURE_ANONYMIZED_TEXT : "");

	*file = (struct mi_pcapng){ mkostemp(temporary, O_CLOEXEC) };
	ret = file->fd < 0 ? -errno : mi_pcapng_section(file, comment);
	if (!ret && rename(temporary, path))
		ret = -errno;
	if (ret && file->fd >= 0) {
		unlink(temporary);
		close(file->fd);
	}
	free(temporary);
	return ret ? mi_fail(ret, "cannot create the capture: %s", strerror(-ret)) : 0;
}

int mi_capture_open(const char *path, bool anonymize)
{
	struct capture new = { .is_open = true, .anonymize = anonymize };
	int ret;

	if (anonymize && getrandom(&new.key, sizeof(new.key), 0) != sizeof(new.key))
		return mi_fail_errno("cannot get a random number to anonymize the capture");

	pthread_mutex_lock(&lock);
	if (capture.is_open)
		ret = mi_fail(-EBUSY, "a capture is running already");
	else
		ret = check_replaceable(path) ?: create(path, anonymize, &new.file);
	if (!ret)
		capture = new;
	pthread_mutex_unlock(&lock);
	return ret;
}

int mi_capture_close(void)
{
	int error;

	pthread_mutex_lock(&lock);
	error = capture.error;
	if (capture.is_open && close(capture.file.fd) && !error)
		error = -errno;
	for (size_t i = 0; i < capture.interface_count; i++)
		free(capture.interfaces[i].anonymizer);
	free(capture.interfaces);
	capture = (struct capture){};
	pthread_mutex_unlock(&lock);

	if (error == -EFBIG)
		return mi_fail(error, "the capture ends early, at the size limit (at most %d MiB)",
			       NVMEMI_CAPTURE_LIMIT >> 20);
	if (error == -ENOBUFS)
		return mi_fail(error, "the capture lacks some messages, which came too fast");
	return error ? mi_fail(error, "the capture ends early: %s", strerror(-error)) : 0;
}

static bool read_flag(const bool *flag)
{
	bool value;

	pthread_mutex_lock(&lock);
	value = *flag;
	pthread_mutex_unlock(&lock);
	return value;
}

bool mi_capture_is_open(void)
{
	return read_flag(&capture.is_open);
}

bool mi_capture_is_anonymized(void)
{
	return read_flag(&capture.anonymize);
}

static void stop_on(int error)
{
	if (!error)
		return;
	capture.error = error;
	capture.stopped = true;
}

/* Returns NULL if nothing is to be written. */
static struct interface *interface_of(const struct mi_source *source)
{
	struct interface *interface;

	if (!capture.is_open || capture.stopped)
		return NULL;
	for (size_t i = 0; i < capture.interface_count; i++)
		if (!strcmp(capture.interfaces[i].source.name, source->name))
			return &capture.interfaces[i];

	interface = reallocarray(capture.interfaces, capture.interface_count + 1,
				 sizeof(*interface));
	if (!interface) {
		stop_on(-ENOMEM);
		return NULL;
	}
	capture.interfaces = interface;
	interface += capture.interface_count++;
	*interface = (struct interface){ *source };
	if (capture.anonymize && !(interface->anonymizer = mi_anonymizer_create(capture.key)))
		stop_on(-ENOMEM);
	else
		stop_on(mi_pcapng_interface(&capture.file, source->link, source->name,
					    source->description));
	return capture.stopped ? NULL : interface;
}

void mi_capture_write(const struct mi_source *source, const struct mi_packet *packet)
{
	struct interface *interface;

	pthread_mutex_lock(&lock);
	interface = interface_of(source);
	if (interface)
		stop_on(mi_pcapng_packet(&capture.file, interface - capture.interfaces, packet));
	pthread_mutex_unlock(&lock);
}

void mi_capture_anonymize(const struct mi_source *source, const struct nvme_mi_record *record,
			  __u8 *bytes, __u32 len)
{
	struct interface *interface;

	pthread_mutex_lock(&lock);
	interface = interface_of(source);
	if (interface && interface->anonymizer)
		mi_anonymize(interface->anonymizer, record, bytes, len);
	pthread_mutex_unlock(&lock);
}

void mi_capture_note_loss(int error)
{
	pthread_mutex_lock(&lock);
	if (capture.is_open && !capture.error)
		capture.error = error;
	pthread_mutex_unlock(&lock);
}
