// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Many drives that take 50 ms each, and what their idle nodes hold.
 */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <nvmemi/nvmemi.h>

#include "compare.h"

#define FEW  32
#define MANY 320

static struct nvmemi_device_name *drives;

static void wait_for_nodes(int count)
{
	double give_up = now_ms() + 60000;

	while (free(drives), nvmemi_list(NVME_MI_TRANSPORT_IN_BAND, 0, &drives) != count) {
		REQUIRE(now_ms() < give_up);
		usleep(100000);
	}
}

/* All stay connected, and only those with a node are asked. */
static void keep_nodes(int count)
{
	static struct nvmemi_device_name all[MANY];
	static int have = MANY;

	if (!all[0].name[0])
		memcpy(all, drives, sizeof(all));
	while (have > count)
		REQUIRE(!nvmemi_detach(all[--have].name));
	while (have < count)
		REQUIRE(!nvmemi_attach(all[have++].name, 0));
}

static double ask_few(void)
{
	keep_nodes(FEW);
	return run_ms("nvmemi-inband health --all");
}

static double ask_many(void)
{
	keep_nodes(MANY);
	return run_ms("nvmemi-inband health --all");
}

static double memory_for_few(void)
{
	ask_few();
	return last_peak_kib();
}

static double memory_for_many(void)
{
	ask_many();
	return last_peak_kib();
}

static double ask_in_a_loop(void)
{
	double ms = 0;

	for (int i = 0; i < FEW; i++)
		ms += run_ms("nvme admin-passthru /dev/%s -o 0x1e --cdw10=0x804 --cdw11=1 -l 8 -r",
			     drives[i].name);
	return ms;
}

static long kernel_kib(void)
{
	static const char *const keys[] = { "Slab:", "VmallocUsed:", "Percpu:" };
	FILE *meminfo;
	char line[128];
	long sum = 0;

	/* Time for what is freed after a grace period */
	sleep(2);
	meminfo = fopen("/proc/meminfo", "re");
	REQUIRE(meminfo);
	while (fgets(line, sizeof(line), meminfo))
		for (size_t i = 0; i < sizeof(keys) / sizeof(*keys); i++)
			if (!strncmp(line, keys[i], strlen(keys[i])))
				sum += strtol(line + strlen(keys[i]), NULL, 10);
	fclose(meminfo);
	return sum;
}

/* The workers of the kernel's shared pools come and go by themselves. */
static long threads(void)
{
	glob_t files = {};
	long count = 0;

	glob("/proc/[0-9]*/comm", 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		FILE *comm = fopen(files.gl_pathv[i], "re");
		char name[64];

		count += comm && fgets(name, sizeof(name), comm) &&
			 strncmp(name, "kworker/", strlen("kworker/")) != 0;
		if (comm)
			fclose(comm);
	}
	globfree(&files);
	return count;
}

int main(void)
{
	long kib, tasks;

	run_ms("rmmod nvme-mi");
	run_ms("nvmemi-sim serve --daemon --drives %d latency=50", MANY);
	run_ms("nvmemi-sim connect");
	tasks = threads();
	kib = kernel_kib();
	run_ms("modprobe nvme-mi");
	wait_for_nodes(MANY);
	kib = kernel_kib() - kib;
	printf("An idle node, with its share of the module\n    %.1f KiB, target 16; %ld threads for %d nodes\n",
	       (double)kib / MANY, threads() - tasks, MANY);

	compare("\"health --all\" of 32 drives, beside a loop of nvme admin-passthru", "ms",
		ask_few, ask_in_a_loop, 3, 1 / 15.0);
	compare("The same of 320 drives, beside 32", "ms", ask_many, ask_few, 3, 10);
	compare("Its peak memory", "KiB", memory_for_many, memory_for_few, 1, 10);
	return 0;
}
