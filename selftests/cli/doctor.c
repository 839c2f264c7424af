// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What doctor finds, on a machine that a test has changed in its own mount namespace.
 */
#include <glob.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "../lib/harness.h"
#include "../lib/node.h"
#include "../lib/tool.h"

#define DOCTOR "nvmemi-inband doctor --json "

/* The tests that use it mount one of their own there. */
#define SCRATCH "/dev/shm"

enum {
	KERNEL,
	MODULE,
	MCTP,
	DEVICE
};

#define EXPECT_FINDING(run, index, check, result, advice)                          \
	do {                                                                       \
		EXPECT_JSON(check, run, "/checks/%d/check", index);                \
		EXPECT_JSON(result, run, "/checks/%d/result", index);              \
		EXPECT_HAS(tool_json(&(run), "/checks/%d/advice", index), advice); \
	} while (0)

static bool hide(const char *directory)
{
	return !mount("none", directory, "tmpfs", 0, NULL);
}

static bool put(const char *path, const char *text)
{
	FILE *file = fopen(path, "w");

	return file && fputs(text, file) >= 0 && !fclose(file);
}

/* There may be no /lib/modules to mount on, so /lib is made again from links. */
static bool empty_modules(void)
{
	glob_t found;

	if (mkdir(SCRATCH "/lib", 0755) || mount("/lib", SCRATCH "/lib", NULL, MS_BIND, NULL) ||
	    !hide("/lib") || chdir("/lib") || mkdir("modules", 0755) ||
	    glob(SCRATCH "/lib/*", 0, NULL, &found))
		return false;
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (symlink(found.gl_pathv[i], basename(found.gl_pathv[i])) && errno != EEXIST)
			return false;
	return true;
}

/* Leaves a log where DKMS has the one of the module that it installed for @release. */
static bool put_build_log(const char *release, const char *text)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/var/lib/dkms/nvme-mi/kernel-%s-x86_64/log", release);
	if (!hide("/var/lib") || tool_run("mkdir -p %s", path).status)
		return false;
	snprintf(path + strlen(path), sizeof(path) - strlen(path), "/make.log");
	return put(path, text);
}

static bool set_groups(const char *text)
{
	return put(SCRATCH "/group", text) &&
	       !mount(SCRATCH "/group", "/etc/group", NULL, MS_BIND, NULL);
}

FIXTURE(doctor)
{
	const char *ctrl, *node;
};

FIXTURE_SETUP(doctor)
{
	ASSERT_EQ(0, close(node_fresh_drive()));
	self->ctrl = node_sim->ctrl[0];
	self->node = node_sim->node[0];
}

FIXTURE_TEARDOWN(doctor)
{
}

#define ISOLATE() \
	ASSERT_TRUE(!unshare(CLONE_NEWNS) && !mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL))

TEST_F(doctor, drive_that_works_needs_no_advice)
{
	struct run run = tool_run(DOCTOR "%s", self->ctrl);

	EXPECT_STATUS(0, run);
	EXPECT_FINDING(run, KERNEL, "kernel", "ok", "null");
	EXPECT_FINDING(run, MODULE, "module", "ok", "null");
	EXPECT_FINDING(run, DEVICE, "answer", "ok", "null");
	EXPECT_HAS(tool_run("nvmemi-inband doctor").out, self->node);
}

TEST_F(doctor, permission_has_three_causes)
{
	struct run run;

	ISOLATE();
	ASSERT_TRUE(hide(SCRATCH) && set_groups("root:x:0:\n"));
	run = tool_as_nobody(DOCTOR "%s", self->ctrl);
	EXPECT_STATUS(4, run);
	EXPECT_FINDING(run, DEVICE, "permission", "problem", "udev rules");

	ASSERT_EQ(0, chown(self->node, 0, 4242) || chmod(self->node, 0640));
	ASSERT_TRUE(put(SCRATCH "/group", "nvme-mi:x:4242:\n"));
	run = tool_as_nobody(DOCTOR "%s", self->ctrl);
	EXPECT_FINDING(run, DEVICE, "permission", "problem", "usermod -aG nvme-mi");

	ASSERT_TRUE(put(SCRATCH "/group", "nvme-mi:x:4242:nobody\n"));
	run = tool_as_nobody(DOCTOR "%s", self->ctrl);
	EXPECT_FINDING(run, DEVICE, "permission", "problem", "this session started before");
}

TEST_F(doctor, silent_or_detached_drive)
{
	struct run run;

	ASK("fault 0 hang");
	run = tool_run(DOCTOR "%s --timeout 100", self->ctrl);
	EXPECT_STATUS(3, run);
	EXPECT_FINDING(run, DEVICE, "answer", "problem", "--timeout");

	ASK("release 0");
	ASSERT_EQ(0, node_control(NVME_MI_IOCTL_DETACH, self->ctrl, 0));
	run = tool_run(DOCTOR "%s", self->ctrl);
	EXPECT_STATUS(0, run);
	EXPECT_FINDING(run, DEVICE, "node", "note", "sudo nvmemi-inband attach");
}

TEST_F(doctor, only_root_can_tell_that_oacs_is_clear)
{
	struct run run;

	ASSERT_EQ(0, node_replug_with("mi=0"));
	run = tool_run(DOCTOR "%s", self->ctrl);
	EXPECT_STATUS(1, run);
	EXPECT_FINDING(run, DEVICE, "oacs", "problem", "nvme smart-log");
	run = tool_as_nobody(DOCTOR "%s", self->ctrl);
	EXPECT_FINDING(run, DEVICE, "permission", "problem", "sudo");
}

TEST_F(doctor, missing_module_has_six_causes)
{
	struct utsname system;
	struct run run;

	ISOLATE();
	ASSERT_TRUE(hide("/sys/class") && hide("/sys/module") && hide(SCRATCH) && empty_modules());
	run = tool_run(DOCTOR);
	EXPECT_STATUS(3, run);
	EXPECT_FINDING(run, MODULE, "module", "note", "install linux-headers-");
	EXPECT_FINDING(run, DEVICE, "device", "problem", "lspci");

	ASSERT_EQ(0, uname(&system) || chdir("/lib/modules") || mkdir(system.release, 0755) ||
			     chdir(system.release) || mkdir("build", 0755) ||
			     !put("build/Makefile", ""));
	run = tool_run(DOCTOR);
	EXPECT_FINDING(run, MODULE, "module", "note", "install nvme-mi-dkms");

	ASSERT_TRUE(
		put_build_log(system.release, "nvme-mi could not be built: admin.c: \033[2Jno\n"));
	run = tool_run(DOCTOR);
	EXPECT_FINDING(run, MODULE, "module", "note", "/log/make.log; install a newer");
	run = tool_run("nvmemi-inband doctor");
	EXPECT_HAS(run.out, "could not be built: admin.c: ");
	EXPECT_EQ(NULL, strchr(run.out, '\033'));

	ASSERT_TRUE(put("modules.dep", "updates/dkms/nvme-mi.ko: kernel/nvme-core.ko\n"));
	run = tool_run(DOCTOR);
	EXPECT_FINDING(run, MODULE, "module", "note", "run \"sudo modprobe nvme-mi\"");

	ASSERT_EQ(0, mkdir("/sys/module/module", 0755) ||
			     mkdir("/sys/module/module/parameters", 0755) ||
			     !put("/sys/module/module/parameters/sig_enforce", "Y\n"));
	run = tool_run(DOCTOR);
	EXPECT_FINDING(run, MODULE, "module", "note", "mokutil --import");

	run = tool_run("setarch --uname-2.6 " DOCTOR);
	EXPECT_FINDING(run, KERNEL, "kernel", "note", "Linux 5.10 or later");
}

TEST_F(doctor, module_from_before_an_upgrade_is_named)
{
	struct run run;

	ISOLATE();
	ASSERT_TRUE(hide("/sys/module/nvme_mi") && put("/sys/module/nvme_mi/version", "0.1.0\n"));
	run = tool_run(DOCTOR "%s", self->ctrl);
	EXPECT_STATUS(0, run);
	EXPECT_FINDING(run, MODULE, "module", "note", "rmmod nvme_mi");
}

TEST_F(doctor, module_that_was_built_without_mctp_is_named)
{
	struct utsname system;
	struct run run;

	if (socket(AF_MCTP, SOCK_DGRAM, 0) < 0)
		SKIP(return, "this kernel has no MCTP");
	ISOLATE();
	ASSERT_EQ(0, uname(&system));
	ASSERT_TRUE(put_build_log(system.release,
				  "nvme-mi was built without out-of-band support: link.c: no\n"));
	run = tool_run(DOCTOR "%s", self->ctrl);
	EXPECT_FINDING(run, MCTP, "mctp", "note", "/log/make.log");
}

TEST(endpoint_needs_mctp)
{
	struct run run;

	if (socket(AF_MCTP, SOCK_DGRAM, 0) >= 0)
		SKIP(return, "this kernel has MCTP");
	run = tool_run(DOCTOR "mctp:1,9");
	EXPECT_STATUS(1, run);
	EXPECT_FINDING(run, MCTP, "mctp", "note", "CONFIG_MCTP");
	EXPECT_FINDING(run, DEVICE, "mctp", "problem", "CONFIG_MCTP");
}

int main(int argc, char **argv)
{
	node_start(NULL);
	return test_harness_run(argc, argv);
}
