// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>
#include <errno.h>
#include <event2/event.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "sim/base/listener.h"
#include "sim/base/loop.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/bus/i2c/i2c.h"
#include "sim/bus/pcie/function.h"
#include "sim/bus/serial/serial.h"
#include "sim/bus/tcp/tcp.h"
#include "sim/model/drive.h"
#include "sim/model/power.h"
#include "sim/model/setup/configure.h"
#include "sim/replay/load.h"
#include "options.h"
#include "serve.h"
#include "server.h"
#include "settings.h"

/* A drive takes two sockets, and the usual soft limit is 1,024. */
static void raise_file_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}

static void on_signal(evutil_socket_t number, short what, void *arg)
{
	event_base_loopbreak(loop);
}

int serve_until_stopped(const struct options *options)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP };

	if (options->daemon && (daemon(true, false) || event_reinit(loop)))
		err(EXIT_FAILURE, "cannot go into the background");
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		evsignal_add(check_alloc(evsignal_new(loop, signals[i], on_signal, NULL)), NULL);
	return event_base_dispatch(loop) ? EXIT_FAILURE : EXIT_SUCCESS;
}

static void create_drives(const struct options *options)
{
	bool has_link = options->mctp || options->mctp_socket || options->i2c;

	if (!options->replay)
		drives_create(options->drives ?: 1);
	else if (!replay_create_drives(options->replay, has_link,
				       has_link ? SERIAL_MAX_DRIVES : MAX_DRIVES))
		errx(EXIT_USAGE, "%s: %s", options->replay, refusal());
	else if (options->drives && options->drives != (long)nr_drives)
		errx(EXIT_USAGE, "%s has %u devices, so --drives cannot be %ld", options->replay,
		     nr_drives, options->drives);
}

int command_serve(const struct options *options)
{
	long network = options->mctp_network ?: 1;
	int status;

	create_drives(options);
	if (!settings_apply(drives, nr_drives, options->words + 1))
		errx(EXIT_USAGE, "%s", refusal());
	for (unsigned int i = 0; i < nr_drives; i++)
		drive_power_on(&drives[i]);

	raise_file_limit();
	loop_create();
	atexit(listeners_unlink);
	atexit(i2c_close);
	if ((options->mctp && !serial_open(network)) || (options->i2c && !i2c_open(network)))
		errx(errno == EPERM ? EXIT_NOT_PERMITTED : EXIT_FAILURE, "%s", refusal());
	if (!tcp_listen(options->port) || (options->pcie && !pcie_listen(options->pcie)) ||
	    (options->mctp_socket && !serial_listen(options->mctp_socket, network)) ||
	    !control_listen(options->control, NULL))
		errx(EXIT_FAILURE, "%s", refusal());

	status = serve_until_stopped(options);
	serial_close();
	return status;
}
