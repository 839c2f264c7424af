// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/base/text.h"
#include "cli/command/context.h"
#include "common/mctp.h"
#include "findings.h"
#include "machine.h"

#define OLDEST_KERNEL "5.10"

/* The lines with which tools/packaging/dkms/build ends its log */
#define NOT_BUILT    "nvme-mi could not be built"
#define IN_BAND_ONLY "nvme-mi was built without out-of-band support"

/* Returns the first line of the file that contains @part, or NULL. The caller frees it. */
static char *find_line(const char *path, const char *part)
{
	FILE *file = fopen(path, "re");
	char *line = NULL;
	bool found = false;
	size_t size;

	while (file && !found && getline(&line, &size, file) > 0)
		found = strstr(line, part);
	if (file)
		fclose(file);
	if (!found) {
		free(line);
		return NULL;
	}
	line[strcspn(line, "\n")] = '\0';
	return line;
}

static bool file_has(const char *path, const char *part)
{
	AUTO_FREE char *line = find_line(path, part);

	return line;
}

/* Reports the line with @failure from DKMS's log for this kernel, if there is one. */
static bool report_build(struct cli *cli, const char *check, const char *release,
			 const char *failure)
{
	AUTO_FREE char *pattern = text_format("/var/lib/dkms/nvme-mi/kernel-%s-*/log/make.log",
					      release);
	AUTO_FREE char *advice = NULL;
	AUTO_FREE char *line = NULL;
	glob_t logs;

	if (glob(pattern, 0, NULL, &logs))
		return false;
	line = find_line(logs.gl_pathv[0], failure);
	advice = text_format(
		"read %s; install a newer nvme-mi, or remove the cause and reinstall this one",
		logs.gl_pathv[0]);
	globfree(&logs);
	if (line)
		report_finding(cli, check, NULL, FINDING_NOTE, advice, "%s", line);
	return line;
}

static bool examine_kernel(struct cli *cli, const char *release)
{
	bool supported = strverscmp(release, OLDEST_KERNEL) >= 0;

	report_finding(cli, "kernel", NULL, supported ? FINDING_OK : FINDING_NOTE,
		       supported ? NULL : "use Linux " OLDEST_KERNEL " or later",
		       "the module %s Linux %s", supported ? "supports" : "does not support",
		       release);
	return supported;
}

/* An upgrade leaves the old module loaded. */
static void examine_loaded_module(struct cli *cli)
{
	AUTO_FREE char *version = find_line("/sys/module/nvme_mi/version", "");

	if (version && strverscmp(version, NVMEMI_VERSION) < 0)
		report_finding(
			cli, "module", NULL, FINDING_NOTE,
			"for the newer features, reboot, or run \"sudo rmmod nvme_mi && sudo modprobe nvme-mi\"",
			"nvme-mi %s is loaded, which is older than these tools (%s)", version,
			NVMEMI_VERSION);
	else
		report_finding(cli, "module", NULL, FINDING_OK, NULL, "nvme-mi is loaded");
}

static bool requires_signed_modules(void)
{
	static const char lockdown[] = "/sys/kernel/security/lockdown";

	return file_has("/sys/module/module/parameters/sig_enforce", "Y") ||
	       file_has(lockdown, "[integrity]") || file_has(lockdown, "[confidentiality]");
}

static void explain_missing_module(struct cli *cli, const char *release)
{
	AUTO_FREE char *index = text_format("/lib/modules/%s/modules.dep", release);
	AUTO_FREE char *headers = text_format("/lib/modules/%s/build/Makefile", release);
	AUTO_FREE char *install =
		text_format("install linux-headers-%s, and run \"sudo dkms autoinstall\"", release);
	bool installed = file_has(index, "/nvme-mi.ko");

	if (!installed && report_build(cli, "module", release, NOT_BUILT))
		return;
	if (installed && requires_signed_modules())
		report_finding(
			cli, "module", NULL, FINDING_NOTE,
			"if \"sudo modprobe nvme-mi\" is refused, run \"sudo mokutil --import /var/lib/dkms/mok.pub\" and reboot",
			"nvme-mi is not loaded, and this kernel accepts only signed modules");
	else if (installed)
		report_finding(cli, "module", NULL, FINDING_NOTE, "run \"sudo modprobe nvme-mi\"",
			       "nvme-mi is installed, but not loaded");
	else if (access(headers, F_OK))
		report_finding(
			cli, "module", NULL, FINDING_NOTE, install,
			"nvme-mi is not installed for this kernel, whose headers are missing");
	else
		report_finding(
			cli, "module", NULL, FINDING_NOTE,
			"install nvme-mi-dkms, or run \"sudo dkms autoinstall\" and read its errors",
			"nvme-mi is not installed for this kernel");
}

/* A kernel that has the ioctl refuses the flags. Another reads a struct ifreq before it gives up. */
static bool has_lasting_tags(int fd)
{
	struct mctp_ioc_tag_ctl request[16] = { { .flags = 0xffff } };

	return !ioctl(fd, SIOCMCTPALLOCTAG, request) || errno != ENOTTY;
}

static void examine_mctp(struct cli *cli, const char *release)
{
	int fd = socket(AF_MCTP, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd >= 0) {
		if (!has_lasting_tags(fd))
			report_finding(
				cli, "mctp", NULL, FINDING_NOTE,
				"to manage drives out of band, use Linux 5.18 or later",
				"this kernel's MCTP cannot preallocate tags, so endpoints get no nodes, and slow commands get no answer");
		else if (!report_build(cli, "mctp", release, IN_BAND_ONLY))
			report_finding(cli, "mctp", NULL, FINDING_OK, NULL,
				       "this kernel supports MCTP");
		close(fd);
	} else if (errno == EAFNOSUPPORT) {
		report_finding(
			cli, "mctp", NULL, FINDING_NOTE,
			"to manage drives out of band, use a kernel with CONFIG_MCTP",
			"this kernel has no MCTP support, which only out-of-band management needs");
	} else {
		report_finding(cli, "mctp", NULL, FINDING_NOTE,
			       "allow this process to use AF_MCTP sockets",
			       "cannot create an MCTP socket: %s", strerror(errno));
	}
}

void doctor_examine_machine(struct cli *cli)
{
	struct utsname system;
	bool supported;

	uname(&system);
	supported = examine_kernel(cli, system.release);
	if (nvmemi_module_is_loaded())
		examine_loaded_module(cli);
	else if (supported)
		explain_missing_module(cli, system.release);
	else
		report_finding(cli, "module", NULL, FINDING_NOTE, NULL, "nvme-mi is not loaded");
	examine_mctp(cli, system.release);
}
