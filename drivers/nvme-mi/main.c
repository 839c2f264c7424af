// SPDX-License-Identifier: GPL-2.0-only
/*
 * NVMe Management Interface driver
 */
#include <linux/miscdevice.h>
#include <linux/module.h>

#include "nvme-mi.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

struct workqueue_struct *nvme_mi_wq;

static int __init nvme_mi_init(void)
{
	int ret;

	nvme_mi_wq = alloc_workqueue("nvme-mi", WQ_UNBOUND | WQ_FREEZABLE, 0);
	if (!nvme_mi_wq)
		return -ENOMEM;

	ret = nvme_mi_node_init();
	if (ret)
		goto out_destroy_wq;

	ret = nvme_mi_monitor_module_init();
	if (ret)
		goto out_node_exit;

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
out_node_exit:
	nvme_mi_node_exit();
out_destroy_wq:
	destroy_workqueue(nvme_mi_wq);
	return ret;
}
module_init(nvme_mi_init);

static void __exit nvme_mi_exit(void)
{
	nvme_mi_discovery_exit();
	misc_deregister(&nvme_mi_control);
	nvme_mi_mctp_exit();
	nvme_mi_monitor_module_exit();
	destroy_workqueue(nvme_mi_wq);
	nvme_mi_node_exit();
}
module_exit(nvme_mi_exit);

MODULE_DESCRIPTION("NVMe Management Interface");
MODULE_LICENSE("GPL");
MODULE_VERSION(NVME_MI_VERSION);
