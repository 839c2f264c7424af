// SPDX-License-Identifier: GPL-2.0-only
/*
 * NVMe Management Interface driver
 *
 * Each folder is a layer, and uses only those above it in this list:
 *
 *   proto/          protocol rules without I/O, which libnvmemi compiles too
 *   core/           the node, the transport's ops table, and running one command
 *   health/         status bits, event queues, the monitor and the temperature sensor
 *   enclosure/      an enclosure's slots in the enclosure class
 *   cdev/           the class, the character device, its ioctls and its attributes
 *   inband/ mctp/   the transports, which find devices and add a node for each
 */
#include <linux/miscdevice.h>
#include <linux/module.h>

#include "cdev/class.h"
#include "control.h"
#include "core/workqueue.h"
#include "health/monitor.h"
#include "inband/discovery.h"
#include "mctp/attach.h"

static int __init nvme_mi_init(void)
{
	int ret;

	ret = nvme_mi_workqueue_init();
	if (ret)
		return ret;

	ret = nvme_mi_class_init();
	if (ret)
		goto out_workqueue_exit;

	ret = nvme_mi_monitor_module_init();
	if (ret)
		goto out_class_exit;

	ret = nvme_mi_mctp_init();
	if (ret)
		goto out_monitor_exit;

	ret = misc_register(&nvme_mi_control);
	if (ret)
		goto out_mctp_exit;

	ret = nvme_mi_discovery_init(nvme_mi_control.this_device);
	if (ret)
		goto out_deregister;
	return 0;

out_deregister:
	misc_deregister(&nvme_mi_control);
out_mctp_exit:
	nvme_mi_mctp_exit();
out_monitor_exit:
	nvme_mi_monitor_module_exit();
out_class_exit:
	nvme_mi_class_exit();
out_workqueue_exit:
	nvme_mi_workqueue_exit();
	return ret;
}
module_init(nvme_mi_init);

static void __exit nvme_mi_exit(void)
{
	nvme_mi_discovery_exit();
	misc_deregister(&nvme_mi_control);
	nvme_mi_mctp_exit();
	nvme_mi_monitor_module_exit();
	nvme_mi_workqueue_exit();
	nvme_mi_class_exit();
}
module_exit(nvme_mi_exit);

MODULE_DESCRIPTION("NVMe Management Interface");
MODULE_LICENSE("GPL");
MODULE_VERSION(NVME_MI_VERSION);
