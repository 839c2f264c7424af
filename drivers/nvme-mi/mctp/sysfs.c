// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs attributes that only an out-of-band node has.
 */
#include <linux/ctype.h>
#include <linux/nvme.h>
#include <linux/string.h>

#include "node.h"
#include "sysfs.h"

static struct nvme_mi_mctp *dev_to_mctp(struct device *dev)
{
	return to_nvme_mi_mctp(to_nvme_mi_node(dev));
}

/* A device's text goes into udev rules and onto terminals, so only printable ASCII passes. */
static ssize_t nvme_mi_emit_text(struct device *dev, char *buf, size_t offset, size_t size)
{
	struct nvme_mi_mctp *mctp = dev_to_mctp(dev);
	const u8 *text = mctp->probe.identify + offset;
	size_t len, i;

	spin_lock(&mctp->probe_lock);
	len = strnlen(text, size);
	while (len && text[len - 1] == ' ')
		len--;
	for (i = 0; i < len; i++)
		buf[i] = isascii(text[i]) && isprint(text[i]) ? text[i] : '?';
	spin_unlock(&mctp->probe_lock);
	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return nvme_mi_emit_text(dev, buf, offsetof(struct nvme_id_ctrl, mn),
				 sizeof_field(struct nvme_id_ctrl, mn));
}
static DEVICE_ATTR_RO(model);

static ssize_t serial_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return nvme_mi_emit_text(dev, buf, offsetof(struct nvme_id_ctrl, sn),
				 sizeof_field(struct nvme_id_ctrl, sn));
}
static DEVICE_ATTR_RO(serial);

static ssize_t firmware_rev_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return nvme_mi_emit_text(dev, buf, offsetof(struct nvme_id_ctrl, fr),
				 sizeof_field(struct nvme_id_ctrl, fr));
}
static DEVICE_ATTR_RO(firmware_rev);

#define NVME_MI_COUNTER_ATTR(name, counter)						\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf)	\
{											\
	return sysfs_emit(buf, "%lu\n", atomic_long_read(&dev_to_mctp(dev)->counters[counter])); \
}											\
static DEVICE_ATTR_RO(name)

NVME_MI_COUNTER_ATTR(retries, NVME_MI_COUNT_RETRIES);
NVME_MI_COUNTER_ATTR(timeouts, NVME_MI_COUNT_TIMEOUTS);
NVME_MI_COUNTER_ATTR(mic_errors, NVME_MI_COUNT_MIC_ERRORS);
NVME_MI_COUNTER_ATTR(mtu_errors, NVME_MI_COUNT_MTU_ERRORS);

static ssize_t primitives_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[NVME_MI_SUPPORT_UNKNOWN]	= "unknown",
		[NVME_MI_SUPPORT_ANSWERED]	= "answered",
		[NVME_MI_SUPPORT_REFUSED]	= "refused",
		[NVME_MI_SUPPORT_IGNORED]	= "ignored",
	};

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(dev_to_mctp(dev)->endpoint.primitives)]);
}
static DEVICE_ATTR_RO(primitives);

static ssize_t address_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct nvme_mi_address *address = &to_nvme_mi_node(dev)->info.address;

	return sysfs_emit(buf, "mctp:%u,%u\n", address->network, address->eid);
}
static DEVICE_ATTR_RO(address);

static ssize_t slots_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_mctp(dev)->endpoint.one_slot) ? 1 : 2);
}

static ssize_t slots_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	u8 slots;

	if (kstrtou8(buf, 0, &slots) || slots < 1 || slots > 2)
		return -EINVAL;
	WRITE_ONCE(dev_to_mctp(dev)->endpoint.one_slot, slots == 1);
	return count;
}
static DEVICE_ATTR_RW(slots);

static ssize_t passthru_controller_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	int id = READ_ONCE(to_nvme_mi_node(dev)->passthru_controller);

	if (id == NVME_MI_LOWEST_CONTROLLER)
		return sysfs_emit(buf, "lowest\n");
	return sysfs_emit(buf, "%d\n", id);
}

static ssize_t passthru_controller_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	bool lowest = sysfs_streq(buf, "lowest");
	u16 id = 0;

	if (!lowest && (kstrtou16(buf, 0, &id) || id > NVME_CNTLID_MAX))
		return -EINVAL;
	WRITE_ONCE(to_nvme_mi_node(dev)->passthru_controller,
		   lowest ? NVME_MI_LOWEST_CONTROLLER : id);
	return count;
}
static DEVICE_ATTR_RW(passthru_controller);

static struct attribute *nvme_mi_mctp_attrs[] = {
	&dev_attr_address.attr,
	&dev_attr_model.attr,
	&dev_attr_serial.attr,
	&dev_attr_firmware_rev.attr,
	&dev_attr_slots.attr,
	&dev_attr_passthru_controller.attr,
	&dev_attr_retries.attr,
	&dev_attr_timeouts.attr,
	&dev_attr_mic_errors.attr,
	&dev_attr_mtu_errors.attr,
	&dev_attr_primitives.attr,
	NULL
};

static const struct attribute_group nvme_mi_mctp_group = {
	.attrs = nvme_mi_mctp_attrs,
};

const struct attribute_group *nvme_mi_mctp_groups[] = {
	&nvme_mi_mctp_group,
	NULL
};
