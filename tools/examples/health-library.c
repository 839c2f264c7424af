// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A drive's health by the library.
 *
 *	cc -o health-library health-library.c $(pkg-config --cflags --libs libnvmemi)
 *	./health-library nvme0
 */
#include <err.h>
#include <stdio.h>

#include <nvmemi/nvmemi.h>

int main(int argc, char **argv)
{
	struct nvmemi_device *device;
	struct nvmemi_health health;

	if (argc != 2)
		errx(2, "usage: %s DEVICE", argv[0]);
	if (nvmemi_device_open(argv[1], 0, 0, &device) || nvmemi_health_poll(device, 0, &health))
		errx(1, "%s: %s", argv[1], nvmemi_error_message());

	printf("%s, %u%% used", health.functional ? "functional" : "not functional",
	       health.percentage_used);
	if (health.composite_temperature.state == NVMEMI_TEMPERATURE_MEASURED)
		printf(", %d °C", health.composite_temperature.celsius);
	putchar('\n');
	nvmemi_device_close(device);
	return 0;
}
