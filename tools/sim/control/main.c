// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * nvmemi-sim: simulated NVMe drives that speak NVMe-MI.
 */
#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/spelling.h"
#include "sim/base/macros.h"
#include "sim/base/refusal.h"
#include "sim/base/text.h"
#include "sim/bus/serial/serial.h"
#include "sim/model/drive.h"
#include "client.h"
#include "connect.h"
#include "options.h"
#include "relay.h"
#include "serve.h"
#include "server.h"
#include "settings.h"

#define DEFAULT_CONTROL "/run/nvmemi-sim.sock"

static const char usage[] =
	"Usage: nvmemi-sim COMMAND [--control PATH] [ARGUMENT...]\n"
	"\n"
	"Simulate NVMe drives with NVMe-MI, as an NVMe/TCP target on loopback, as\n"
	"PCIe functions of a virtual machine, and as MCTP endpoints.\n"
	"\n"
	"Commands:\n"
	"  serve [--drives N] [--port P] [--mctp [--mctp-net N]] [--daemon] [KEY=VALUE...]\n"
	"                          run N drives (1) on port P (any free one), and\n"
	"                          with --mctp on MCTP network N (1), from EID 9\n"
	"  serve --pcie DIR [--mctp-socket PATH] ...\n"
	"                          also offer drive N to a virtual machine, by vfio-user\n"
	"                          on DIR/N.sock, and its MCTP link on PATH\n"
	"  serve --i2c [--mctp-net N] ...\n"
	"                          put the drives on the I2C bench of a guest that\n"
	"                          \"tools/vm/run --simulate i2c\" has started\n"
	"  serve --replay FILE ...\n"
	"                          run a drive for each device in a capture, which gives\n"
	"                          the recorded answers on the path where they were given\n"
	"  relay [--daemon] PORT [MCTP-PORT]\n"
	"                          in that virtual machine, reach the simulator through\n"
	"                          serial ports that lead to its sockets\n"
	"  connect [DRIVE...]      connect this machine, and print each controller's name\n"
	"  disconnect [DRIVE...]   remove those controllers\n"
	"  set DRIVE KEY=VALUE...  change a drive\n"
	"  get DRIVE KEY           print a value\n"
	"  fault DRIVE FAULT [phase=1..5] [type=mi|admin|pcie|control] [opcode=N] [count=N]\n"
	"                          inject a fault into the next NVMe-MI command, or with\n"
	"                          count=0 into all of them\n"
	"  event DRIVE ID [object=N] [data=HEX] [vendor=HEX] [count=N]\n"
	"                          make an asynchronous event occur, for N objects\n"
	"  release DRIVE           let hung commands continue\n"
	"  renew DRIVE             replace a drive with a new one that has the defaults\n"
	"  drives                  print the number of drives\n"
	"  quit                    disconnect every drive, and stop the simulator\n"
	"\n"
	"DRIVE counts from 0; except for get and event, it may be \"all\". The control\n"
	"socket is $NVMEMI_SIM_CONTROL or " DEFAULT_CONTROL ", unless --control\n"
	"names another.\n"
	"\n"
	"Examples:\n"
	"  nvmemi-sim serve --daemon --drives 2\n"
	"  nvmemi-sim connect\n"
	"  nvmemi-sim set 0 temperature=71 warnings=0x02\n"
	"  nvmemi-sim fault 1 hang\n"
	"  nvmemi-sim quit\n"
	"\n"
	"Faults:\n"
	"  fail [status=N] [byte=N] [bit=N]  end with an error\n"
	"  delay ms=N                        wait\n"
	"  hang                              wait for release\n"
	"  short length=N                    return only N bytes, and report success\n"
	"  nmresp value=N                    replace the NVMe Management Response\n"
	"  drop-request [after=N]            lose a request out of band, after N others\n"
	"  drop-response [after=N]           lose a response out of band, after N others\n"
	"  drop-packet [from-end=N]          lose the last packet of a long response\n"
	"  drop-event                        lose an Asynchronous Event Message\n"
	"  unabortable                       answer Abort with Unable to Abort\n"
	"  damage                            flip a bit of the response\n"
	"  stall                             pause the response after one packet\n"
	"  wrong-slot, wrong-type            send the response with a wrong header\n"
	"  firmware-fail [status=N]          accept a piece of firmware, but report an error\n"
	"  reconfigure [after=N]             add a slot to an enclosure, after N SES commands\n"
	"  lose-interrupt                    complete on PCIe without an interrupt\n"
	"  stray-write                       write to the host's buffer after completing\n"
	"  fatal                             set Controller Fatal Status now\n"
	"  remove                            pull the drive now, without notice\n"
	"  clear                             forget the drive's faults\n"
	"\n"
	"Keys:\n";

static const struct {
	const char *name;
	int (*run)(const struct options *options);
} commands[] = {
	{ "serve", command_serve },	{ "relay", command_relay },
	{ "connect", command_connect }, { "disconnect", command_disconnect },
	{ "quit", command_quit },
};

static void parse_option_number(const char *name, long min, long max, long *value)
{
	if (!parse_number(name, optarg, min, max, value))
		errx(EXIT_USAGE, "%s", refusal());
}

static void parse_options(struct options *options, int argc, char **argv)
{
	static const struct option known[] = {
		{ "control", required_argument, NULL, 'c' },
		{ "drives", required_argument, NULL, 'n' },
		{ "port", required_argument, NULL, 'p' },
		{ "daemon", no_argument, NULL, 'd' },
		{ "mctp", no_argument, NULL, 'm' },
		{ "mctp-net", required_argument, NULL, 'N' },
		{ "mctp-socket", required_argument, NULL, 'S' },
		{ "i2c", no_argument, NULL, 'I' },
		{ "pcie", required_argument, NULL, 'P' },
		{ "replay", required_argument, NULL, 'R' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{},
	};
	const char *for_serve = NULL;
	int option, index;

	while ((option = getopt_long(argc, argv, ":h", known, &index)) != -1) {
		switch (option) {
		case 'c':
			options->control = optarg;
			continue;
		case 'n':
			parse_option_number("--drives", 1, MAX_DRIVES, &options->drives);
			break;
		case 'p':
			parse_option_number("--port", 0, UINT16_MAX, &options->port);
			break;
		case 'd':
			options->daemon = true;
			continue;
		case 'm':
			options->mctp = true;
			break;
		case 'N':
			parse_option_number("--mctp-net", 1, INT_MAX, &options->mctp_network);
			break;
		case 'S':
			options->mctp_socket = optarg;
			break;
		case 'I':
			options->i2c = true;
			break;
		case 'P':
			options->pcie = optarg;
			break;
		case 'R':
			options->replay = optarg;
			break;
		case 'h':
			fputs(usage, stdout);
			settings_help(stdout);
			exit(EXIT_SUCCESS);
		case 'V':
			puts("nvmemi-sim " NVMEMI_VERSION);
			exit(EXIT_SUCCESS);
		case ':':
			errx(EXIT_USAGE, "%s needs a value", argv[optind - 1]);
		default:
			if (optopt && strncmp(argv[optind - 1], "--", 2))
				errx(EXIT_USAGE, "unknown option -%c; see --help", optopt);
			errx(EXIT_USAGE, "unknown option %s; see --help", argv[optind - 1]);
		}
		for_serve = known[index].name;
	}

	options->words = argv + optind;
	if (!*options->words)
		errx(EXIT_USAGE, "no command; see --help");
	if (options->daemon && strcmp(*options->words, "relay"))
		for_serve = for_serve ?: "daemon";
	if (for_serve && strcmp(*options->words, "serve"))
		errx(EXIT_USAGE, "--%s is only for serve", for_serve);
	if (options->mctp && options->mctp_socket)
		errx(EXIT_USAGE, "a drive has one MCTP link; choose --mctp or --mctp-socket");
	if (options->i2c && (options->mctp || options->mctp_socket))
		errx(EXIT_USAGE, "a drive has one MCTP link, and --i2c gives it that");
	if (options->mctp_network && !options->mctp && !options->mctp_socket && !options->i2c)
		errx(EXIT_USAGE, "--mctp-net needs --mctp");
	if ((options->mctp || options->mctp_socket) && options->drives > SERIAL_MAX_DRIVES)
		errx(EXIT_USAGE, "--mctp allows at most %d drives", SERIAL_MAX_DRIVES);
}

int main(int argc, char **argv)
{
	struct options options = {
		.control = getenv("NVMEMI_SIM_CONTROL") ?: DEFAULT_CONTROL,
	};
	struct spelling spelling = {};

	parse_options(&options, argc, argv);
	signal(SIGPIPE, SIG_IGN);

	spelling.typed = *options.words;
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(commands[i].name, spelling.typed))
			return commands[i].run(&options);
		spelling_consider(&spelling, commands[i].name);
	}
	for (size_t i = 0; control_verb(i); i++) {
		if (!strcmp(control_verb(i), spelling.typed))
			return command_line(&options);
		spelling_consider(&spelling, control_verb(i));
	}
	if (spelling.best[0])
		errx(EXIT_USAGE, "unknown command \"%s\" (did you mean \"%s\"?); see --help",
		     spelling.typed, spelling.best);
	errx(EXIT_USAGE, "unknown command \"%s\"; see --help", spelling.typed);
}
