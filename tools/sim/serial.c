// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The pty whose other side is the kernel's mctp-serial, and the framing on it (DSP0253).
 */
#include <errno.h>
#include <event2/buffer.h>
#include <event2/event.h>
#include <fcntl.h>
#include <net/if.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "mctp.h"

#define LINE_DISCIPLINE 28
#define LINK_PREFIX	"mctpserial"
#define MAX_READS	32

#define FLAG	   0x7e
#define ESCAPE	   0x7d
#define ESCAPE_BIT 0x20
#define VERSION	   1

static int master = -1, slave = -1;
static struct event *readable, *writable;
static struct evbuffer *output;

static struct {
	enum {
		WANT_FLAG,
		WANT_VERSION,
		WANT_LENGTH,
		WANT_DATA,
		WANT_ESCAPED,
		WANT_CHECK_HIGH,
		WANT_CHECK_LOW,
		WANT_END,
	} state;
	uint8_t packet[UINT8_MAX];
	size_t len, filled;
	uint16_t check;
} frame;

static uint16_t check_byte(uint16_t check, uint8_t byte)
{
	check ^= byte;
	for (int bit = 0; bit < 8; bit++)
		check = check >> 1 ^ (check & 1 ? 0x8408 : 0);
	return check;
}

static uint16_t frame_check(const uint8_t *packet, size_t len)
{
	uint16_t check = check_byte(check_byte(0xffff, VERSION), len);

	while (len--)
		check = check_byte(check, *packet++);
	return check;
}

/* Only the packet is escaped, and not the length or the check sequence. */
void serial_queue(const uint8_t *packet, size_t len)
{
	uint8_t bytes[2 * (MCTP_HEADER_SIZE + MCTP_UNIT) + 6] = { FLAG, VERSION, len };
	uint16_t check = frame_check(packet, len);
	size_t n = 3;

	for (size_t i = 0; i < len; i++) {
		bool special = packet[i] == FLAG || packet[i] == ESCAPE;

		if (special)
			bytes[n++] = ESCAPE;
		bytes[n++] = special ? packet[i] ^ ESCAPE_BIT : packet[i];
	}
	bytes[n++] = check >> 8;
	bytes[n++] = check;
	bytes[n++] = FLAG;
	evbuffer_add(output, bytes, n);
}

void serial_flush(void)
{
	if (master < 0)
		return;
	evbuffer_pullup(output, -1);
	evbuffer_write(output, master);
	if (evbuffer_get_length(output))
		event_add(writable, NULL);
}

static void store(uint8_t byte)
{
	frame.packet[frame.filled++] = byte;
	frame.state = frame.filled == frame.len ? WANT_CHECK_HIGH : WANT_DATA;
}

static void take_byte(uint8_t byte)
{
	switch (frame.state) {
	case WANT_FLAG:
	case WANT_VERSION:
		if (frame.state == WANT_VERSION && byte == VERSION)
			frame.state = WANT_LENGTH;
		else
			frame.state = byte == FLAG ? WANT_VERSION : WANT_FLAG;
		break;
	case WANT_LENGTH:
		frame.len = byte;
		frame.filled = 0;
		frame.state = byte ? WANT_DATA : WANT_CHECK_HIGH;
		break;
	case WANT_DATA:
		if (byte == ESCAPE)
			frame.state = WANT_ESCAPED;
		else
			store(byte);
		break;
	case WANT_ESCAPED:
		store(byte ^ ESCAPE_BIT);
		break;
	case WANT_CHECK_HIGH:
		frame.check = byte << 8;
		frame.state = WANT_CHECK_LOW;
		break;
	case WANT_CHECK_LOW:
		frame.check |= byte;
		frame.state = WANT_END;
		break;
	case WANT_END:
		frame.state = WANT_FLAG;
		if (byte == FLAG && frame.check == frame_check(frame.packet, frame.len))
			mctp_receive(frame.packet, frame.len);
		else
			mctp_bad_packet();
		break;
	}
}

/*
 * The kernel writes a frame in three or more pieces, and each only once we have read the one
 * before. Reading on saves a pass through the loop for each; the limit lets timers run.
 */
static void on_readable(evutil_socket_t fd, short what, void *arg)
{
	uint8_t bytes[4096];

	for (int reads = 0; reads < MAX_READS; reads++) {
		ssize_t len = read(fd, bytes, sizeof(bytes));

		if (len <= 0)
			return;
		for (ssize_t i = 0; i < len; i++)
			take_byte(bytes[i]);
	}
}

static void on_writable(evutil_socket_t fd, short what, void *arg)
{
	serial_flush();
}

/* The line discipline does not tell which link it made, but indexes only go up. */
static unsigned int newest_link(void)
{
	struct if_nameindex *links = if_nameindex();
	unsigned int newest = 0;

	if (!links)
		return 0;
	for (const struct if_nameindex *link = links; link->if_index; link++) {
		if (!strncmp(link->if_name, LINK_PREFIX, strlen(LINK_PREFIX)))
			newest = MAX(newest, link->if_index);
	}
	if_freenameindex(links);
	return newest;
}

static bool kernel_has_mctp(void)
{
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0);

	if (fd < 0)
		return errno != EAFNOSUPPORT;
	close(fd);
	return true;
}

bool serial_open(long network)
{
	int discipline = LINE_DISCIPLINE;

	if (!kernel_has_mctp())
		return refuse("--mctp needs a kernel with CONFIG_MCTP and CONFIG_MCTP_SERIAL");

	master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (master >= 0 && !unlockpt(master))
		slave = ioctl(master, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (slave < 0)
		return refuse("cannot open a pty: %m");
	if (ioctl(slave, TIOCSETD, &discipline)) {
		if (errno == EPERM)
			return refuse("--mctp needs root");
		return refuse("--mctp needs a kernel with CONFIG_MCTP_SERIAL: %m");
	}
	if (!netlink_configure(newest_link(), network))
		return false;

	output = must(evbuffer_new());
	readable = must(event_new(loop, master, EV_READ | EV_PERSIST, on_readable, NULL));
	writable = must(event_new(loop, master, EV_WRITE, on_writable, NULL));
	event_add(readable, NULL);
	return true;
}

/* The link, its address and its routes go with the pty. */
void serial_close(void)
{
	if (master < 0)
		return;
	event_free(readable);
	event_free(writable);
	close(slave);
	close(master);
	master = slave = -1;
}
