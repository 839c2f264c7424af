// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The installed nvme-cli and smartctl on an out-of-band node, beside the same drive in band.
 */
#include <signal.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "../lib/endpoint.h"
#include "../lib/stress.h"

#define OUT_OF_BAND(command, ...) tool_run("nvme " command, ENDPOINT_NODE, ##__VA_ARGS__)
#define IN_BAND(command, ...)	  tool_run("nvme " command, controller(), ##__VA_ARGS__)

static const char *controller(void)
{
	static char path[32];

	snprintf(path, sizeof(path), "/dev/%s", node_sim->ctrl[0]);
	return path;
}

FIXTURE(programs){};

FIXTURE_SETUP(programs)
{
	NEED_PROGRAM("nvme");
	NEED_PROGRAM("smartctl");
	ASSERT_NE(NULL, endpoint_open_afresh("node"));
}

FIXTURE_TEARDOWN(programs)
{
}

static bool same_output(struct run a, struct run b)
{
	return !a.status && !b.status && a.out_len && a.out_len == b.out_len &&
	       !memcmp(a.out, b.out, a.out_len);
}

#define EXPECT_SAME(...) EXPECT_TRUE(same_output(OUT_OF_BAND(__VA_ARGS__), IN_BAND(__VA_ARGS__)))

TEST_F(programs, nvme_cli_reads_the_same_on_both_paths)
{
	printf("# %s", tool_run("nvme version").out);
	EXPECT_HAS(OUT_OF_BAND("id-ctrl %s").out, "SIM0000");
	EXPECT_SAME("id-ctrl %s -b");
	EXPECT_SAME("id-ns %s -n 1 -b");
	EXPECT_SAME("smart-log %s -b");
	EXPECT_SAME("error-log %s -e 128 -b");
	EXPECT_SAME("fw-log %s -b");
	EXPECT_SAME("get-feature %s -f 4");
	EXPECT_HAS(OUT_OF_BAND("error-log %s -e 1").out, "Unrecovered Read Error");
}

static struct run telemetry(const char *device, int create)
{
	char path[] = "/run/tmp/telemetry-XXXXXX";
	struct run run;

	close(mkstemp(path));
	run = tool_run("nvme telemetry-log %s -o %s -g %d", device, path, create);
	if (run.status)
		run = tool_run("nvme telemetry-log %s --output-file %s -g %d", device, path,
			       create);
	if (!run.status)
		run = tool_run("cat %s", path);
	unlink(path);
	return run;
}

TEST_F(programs, telemetry_is_captured_once)
{
	long captures = counter("captures");
	struct run run = telemetry(ENDPOINT_NODE, 1);

	EXPECT_STATUS(0, run);
	EXPECT_EQ(32768, run.out_len);
	EXPECT_EQ(captures + 1, counter("captures"));
	EXPECT_TRUE(same_output(run, telemetry(controller(), 0)));
}

TEST_F(programs, self_test_runs_and_is_aborted)
{
	ASK("set 0 self-test-ms=600000");
	EXPECT_STATUS(0, OUT_OF_BAND("device-self-test %s -s 2"));
	EXPECT_HAS(IN_BAND("self-test-log %s").out, "Current operation  : 0x2");
	EXPECT_HAS(OUT_OF_BAND("device-self-test %s -s 1").err, "Self-test In Progress");
	EXPECT_STATUS(0, OUT_OF_BAND("device-self-test %s -s 0xf"));
	EXPECT_SAME("self-test-log %s -o json");
	EXPECT_SAME("get-log %s -i 6 -l 564 -b");
	EXPECT_EQ(1, counter("self-tests"));
}

static bool first_block_is(const char *hex)
{
	struct run run = IN_BAND("io-passthru %s -n 1 --opcode 2 --data-len 512 -r -b");

	return run.out_len == 512 && !strcmp(hex, node_hex(run.out, 4));
}

TEST_F(programs, format_and_sanitize_erase_the_drive)
{
	static const uint8_t block[512] = { 1, 2, 3, 4 };
	const char *file = tool_file(block, sizeof(block));

	for (int sanitize = 0; sanitize <= 1; sanitize++) {
		EXPECT_STATUS(0, IN_BAND("io-passthru %s -n 1 --opcode 1 --data-len 512 -w -i %s",
					 file));
		EXPECT_TRUE(first_block_is("01020304"));
		ASK("set 0 format-ms=300");
		EXPECT_STATUS(0, sanitize ? OUT_OF_BAND("sanitize %s -a 2") :
					    OUT_OF_BAND("format %s -n 1 --force"));
		EXPECT_TRUE(first_block_is("00000000"));
	}
	EXPECT_SAME("sanitize-log %s -b");
}

TEST_F(programs, firmware_arrives_whole)
{
	static uint8_t image[32768];
	const char *file;
	char *crc;

	for (size_t i = 0; i < sizeof(image); i++)
		image[i] = i * 3 + i / 251;
	file = tool_file(image, sizeof(image));
	EXPECT_STATUS(0, IN_BAND("fw-download %s -f %s", file));
	EXPECT_STATUS(0, IN_BAND("fw-commit %s -s 2 -a 0"));
	crc = strdup(sim_ask(node_sim, "get 0 firmware-crc"));
	EXPECT_STATUS(0, OUT_OF_BAND("fw-download %s -f %s", tool_file(image, 4096)));
	EXPECT_STATUS(0, OUT_OF_BAND("fw-commit %s -s 2 -a 0"));
	EXPECT_EQ(4096, counter("firmware-size"));

	EXPECT_STATUS(0, OUT_OF_BAND("fw-download %s -f %s -x 16384", file));
	EXPECT_STATUS(0, OUT_OF_BAND("fw-commit %s -s 2 -a 0"));
	EXPECT_EQ(sizeof(image), counter("firmware-size"));
	EXPECT_STREQ(crc, sim_ask(node_sim, "get 0 firmware-crc"));
}

TEST_F(programs, namespace_is_created_and_deleted)
{
	EXPECT_HAS(OUT_OF_BAND("create-ns %s -s 2048 -c 2048 -f 0").out, "nsid:2");
	EXPECT_HAS(IN_BAND("list-ns %s --all").out, "0x2");
	EXPECT_STATUS(0, OUT_OF_BAND("attach-ns %s -n 2 -c 1"));
	EXPECT_STATUS(0, OUT_OF_BAND("detach-ns %s -n 2 -c 1"));
	EXPECT_STATUS(0, OUT_OF_BAND("delete-ns %s -n 2"));
	EXPECT_LACKS(IN_BAND("list-ns %s --all").out, "0x2");
}

/* This is the command with which sedutil finds out whether a drive has Opal. */
TEST_F(programs, security_protocols_are_discovered)
{
	struct run run = OUT_OF_BAND("security-recv %s -p 1 -s 1 -x 2048 -t 2048 -b");
	const char *data = run.out + run.out_len - 2048;

	ASSERT_LE(2048, run.out_len);
	EXPECT_STREQ("0000006000000001", node_hex(data, 8));
	EXPECT_STREQ("020310101000", node_hex(data + 80, 6));
	EXPECT_SAME("security-recv %s -p 0 -x 512 -t 512 -b");
}

/* Without the lines that name the device and the time */
static const char *report_of(struct run run)
{
	return strstr(run.out, "Firmware Updates") ?: run.out;
}

TEST_F(programs, group_member_reads_with_smartctl_and_changes_nothing)
{
	struct run theirs = tool_run("smartctl -d nvme -a %s", controller()), ours;
	char state[32];

	snprintf(state, sizeof(state), "%s", sim_ask(node_sim, "get 0 state"));
	ASSERT_EQ(0, chown(ENDPOINT_NODE, 0, NODE_NOBODY));
	ASSERT_EQ(0, chmod(ENDPOINT_NODE, 0660));
	ours = tool_as_nobody("smartctl -d nvme -a " ENDPOINT_NODE);
	printf("# %.*s\n", (int)strcspn(ours.out, "\n"), ours.out);
	EXPECT_STATUS(theirs.status, ours);
	EXPECT_HAS(ours.out, "SIM0000");
	EXPECT_HAS(ours.out, "30 Celsius");
	EXPECT_HAS(ours.out, "Error Information (NVMe Log 0x01, 16 of 128 entries)");
	EXPECT_STREQ(report_of(theirs), report_of(ours));

	EXPECT_HAS(tool_as_nobody("nvme format " ENDPOINT_NODE " -n 1 --force").err,
		   "Permission denied");
	EXPECT_HAS(tool_as_nobody("nvme sanitize " ENDPOINT_NODE " -a 2").err, "Permission denied");
	EXPECT_STREQ(state, sim_ask(node_sim, "get 0 state"));
}

static pid_t repeat(const char *line, struct run expected, int count)
{
	pid_t child = fork();

	if (child)
		return child;
	while (count--) {
		struct run run = tool_run("%s", line);

		if (run.status != expected.status ||
		    (strstr(line, "smartctl") ? strcmp(report_of(run), report_of(expected)) != 0 :
						!same_output(run, expected))) {
			dprintf(STDOUT_FILENO, "# %s: status %d: %s\n", line, run.status, run.err);
			_exit(1);
		}
	}
	_exit(0);
}

TEST_F_TIMEOUT(programs, all_share_an_endpoint_that_loses_messages, STRESS_SECONDS)
{
	static const char *const lines[] = { "nvme id-ctrl -b " ENDPOINT_NODE,
					     "nvme error-log -e 128 -b " ENDPOINT_NODE,
					     "nvme smart-log -b " ENDPOINT_NODE,
					     "smartctl -d nvme -a " ENDPOINT_NODE };
	int rounds = (int)stress_size(8, 100);
	struct run expected[ARRAY_SIZE(lines)];
	const char *events = tool_file("", 0);
	pid_t children[ARRAY_SIZE(lines)], watch;

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		expected[i] = tool_run("%s", lines[i]);
	ASSERT_EQ(0, node_write("200", ENDPOINT_SYSFS "/poll_interval_ms"));
	ASK("set 0 seed=3 lose-requests=3 lose-responses=3 damage-responses=3");
	watch = fork();
	if (!watch) {
		dup2(open(events, O_WRONLY), STDOUT_FILENO);
		_exit(execlp("nvmemi-oob", "nvmemi-oob", "watch", "--json", ENDPOINT, NULL));
	}
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		children[i] = repeat(lines[i], expected[i], rounds);
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		EXPECT_EQ(0, node_reap(children[i]));

	ASK("set 0 temperature=47");
	EXPECT_TRUE(sim_eventually(!tool_run("grep -qw 47 %s", events).status));
	kill(watch, SIGTERM);
	node_reap(watch);
	EXPECT_LT(0, atoi(node_attr(ENDPOINT_NODE, "retries")));
	printf("# figure: %d runs of each program, with %s retries\n", rounds,
	       node_attr(ENDPOINT_NODE, "retries"));
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp namespace=1 max-namespaces=2 telemetry-kib=32 errors=200");
	return test_harness_run(argc, argv);
}
