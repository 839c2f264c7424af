// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A drive's health by a bare ioctl.
 *
 *	cc -o health-ioctl health-ioctl.c && ./health-ioctl /dev/nvme-mi0
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>

#include <linux/nvme-mi.h>

int main(int argc, char **argv)
{
	uint8_t health[8];
	struct nvme_mi_cmd cmd = {
		.opcode = 0x01, /* NVM Subsystem Health Status Poll */
		.data = (uintptr_t)health,
		.data_len = sizeof(health),
	};
	int fd;

	if (argc != 2)
		errx(2, "usage: %s NODE", argv[0]);
	fd = open(argv[1], O_RDONLY);
	if (fd < 0)
		err(1, "%s", argv[1]);

	if (ioctl(fd, NVME_MI_IOCTL_COMMAND, &cmd)) {
		if (errno != EREMOTEIO)
			err(1, "%s", argv[1]);
		errx(1, "%s: NVMe status %04xh, NVMe-MI status %02xh", argv[1],
		     cmd.result.nvme_status, cmd.result.mi_status);
	}

	/* Figure 89 */
	printf("%s, %u%% used\n", health[0] & 0x20 ? "functional" : "not functional", health[3]);
	return 0;
}
