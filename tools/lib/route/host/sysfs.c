// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reading sysfs: attributes, and the controllers that share an NVM subsystem.
 */
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/error.h"
#include "lib/route/passthru/libnvme.h"
#include "sysfs.h"

int mi_glob(glob_t *found, int flags, const char *dir, const char *pattern)
{
	char path[PATH_MAX];
	int ret;

	snprintf(path, sizeof(path), "%s/%s", dir, pattern);
	ret = glob(path, flags, NULL, found);
	return ret && ret != GLOB_NOMATCH ? mi_no_memory() : 0;
}

int mi_find_siblings(const char *controller, glob_t *controllers)
{
	glob_t own = {};
	int ret = mi_glob(&own, 0, "/sys/class/nvme-subsystem/*", controller);

	*controllers = (glob_t){};
	if (own.gl_pathc) {
		*strrchr(own.gl_pathv[0], '/') = '\0';
		ret = mi_glob(controllers, 0, own.gl_pathv[0], "nvme[0-9]*/cntlid");
	}
	for (size_t i = 0; i < controllers->gl_pathc; i++)
		*strrchr(controllers->gl_pathv[i], '/') = '\0';
	globfree(&own);
	return ret;
}

bool mi_attribute_is(const char *dir, const char *name, const char *value)
{
	char *text = mi_read_attribute(dir, name);
	bool same = text && !strcmp(text, value);

	free(text);
	return same;
}
