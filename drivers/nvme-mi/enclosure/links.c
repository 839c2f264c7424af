// SPDX-License-Identifier: GPL-2.0-only
/*
 * The links between slots and this machine's NVMe controllers. A wrong link would light the wrong
 * slot, so there is none where the pages leave any doubt.
 */
#include <linux/pci.h>
#include <linux/slab.h>

#include "links.h"
#include "proto/ses/additional.h"
#include "proto/ses/control.h"
#include "state.h"

/* An enclosure needs a moment to learn of a new drive, and drives often come several at once. */
#define NVME_MI_SETTLE_MS	1000

/**
 * struct nvme_mi_drive - a controller that may be in a slot
 * @entry: in the list of drives
 * @dev: its class device
 * @serial: its serial number, which may be empty
 * @routing_id: its bus, device and function, or -1 if it is not on PCIe
 * @added: when it came, in nanoseconds. Pages that are older may show it in an earlier slot.
 * @edev: the enclosure that it is linked to, or NULL. There is at most one, as the link in the
 *	controller's directory is named after the slot alone.
 * @component: its slot in that enclosure
 */
struct nvme_mi_drive {
	struct list_head entry;
	struct device *dev;
	char serial[21];
	int routing_id;
	u64 added;
	struct enclosure_device *edev;
	int component;
};

/* Protects both lists and all links. No command is sent under it. */
static DEFINE_MUTEX(nvme_mi_links_lock);
static LIST_HEAD(nvme_mi_drives);
static LIST_HEAD(nvme_mi_enclosures);

/* An enclosure does not know the PCI domain, so an address may fit several drives. */
static bool nvme_mi_address_is_unique(const struct nvme_mi_drive *drive)
{
	const struct nvme_mi_drive *other;

	list_for_each_entry(other, &nvme_mi_drives, entry) {
		if (other != drive && other->routing_id == drive->routing_id)
			return false;
	}
	return true;
}

/* Out of band or across a fabric, the addresses that it reports are those of some other host. */
static bool nvme_mi_enclosure_is_local(const struct nvme_mi_enclosure *enclosure)
{
	const struct nvme_mi_node *node = enclosure->member->node;

	return !nvme_mi_is_out_of_band(node) && dev_is_pci(node->dev.parent->parent);
}

static bool nvme_mi_slot_holds(const struct nvme_mi_ses_element *slot,
			       const struct nvme_mi_drive *drive, bool local)
{
	struct nvme_mi_span serial = nvme_mi_ses_drive_in(slot).serial;
	size_t port;

	for (; serial.len && serial.data[0] == ' '; serial.len--)
		serial.data++;
	if (serial.len && drive->serial[0])
		return nvme_mi_span_equal(serial, nvme_mi_ses_text(drive->serial,
								   sizeof(drive->serial)));

	for (port = 0; port < slot->ports && local && drive->routing_id >= 0; port++)
		if (nvme_mi_ses_port_of(slot, port).routing_id == drive->routing_id)
			return nvme_mi_address_is_unique(drive);
	return false;
}

/* Returns the one component that holds @drive, or -1. */
static int nvme_mi_find_component(const struct nvme_mi_enclosure *enclosure,
				  const struct nvme_mi_drive *drive)
{
	bool local = nvme_mi_enclosure_is_local(enclosure);
	const struct nvme_mi_survey *then = enclosure->edev->scratch;
	const struct nvme_mi_ses *now = &enclosure->linked->ses;
	const struct nvme_mi_ses_element *found = NULL;
	size_t i;

	if (enclosure->linked->started < drive->added)
		return -1;
	for (i = 0; i < now->element_count; i++) {
		if (!now->elements[i].has_drive ||
		    !nvme_mi_slot_holds(&now->elements[i], drive, local))
			continue;
		if (found)
			return -1;
		found = &now->elements[i];
	}

	found = found ? nvme_mi_ses_find_again(now, found, &then->ses) : NULL;
	for (i = 0; found && i < enclosure->edev->components; i++)
		if (enclosure->edev->component[i].scratch == found)
			return i;
	return -1;
}

static void nvme_mi_drive_unlink(struct nvme_mi_drive *drive)
{
	if (drive->edev)
		enclosure_remove_device(drive->edev, drive->dev);
	drive->edev = NULL;
}

/* A slot has one link, which the first controller of a drive with several gets. */
static void nvme_mi_drive_link(struct nvme_mi_drive *drive)
{
	struct nvme_mi_enclosure *enclosure;

	list_for_each_entry(enclosure, &nvme_mi_enclosures, entry) {
		int component = nvme_mi_find_component(enclosure, drive);

		if (component < 0 || enclosure->edev->component[component].dev ||
		    enclosure_add_device(enclosure->edev, component, drive->dev))
			continue;
		drive->edev = enclosure->edev;
		drive->component = component;
		kobject_uevent(&drive->dev->kobj, KOBJ_CHANGE);
		return;
	}
}

static void nvme_mi_link_the_rest(void)
{
	struct nvme_mi_drive *drive;

	list_for_each_entry(drive, &nvme_mi_drives, entry) {
		if (!drive->edev)
			nvme_mi_drive_link(drive);
	}
}

void nvme_mi_links_update(struct nvme_mi_enclosure *enclosure, struct nvme_mi_survey *survey)
{
	struct nvme_mi_drive *drive;

	mutex_lock(&nvme_mi_links_lock);
	nvme_mi_survey_put(enclosure->linked);
	enclosure->linked = nvme_mi_survey_get(survey);
	if (!survey)
		list_del_init(&enclosure->entry);
	else if (list_empty(&enclosure->entry))
		list_add_tail(&enclosure->entry, &nvme_mi_enclosures);

	list_for_each_entry(drive, &nvme_mi_drives, entry) {
		if (drive->edev == enclosure->edev &&
		    (!survey || nvme_mi_find_component(enclosure, drive) != drive->component))
			nvme_mi_drive_unlink(drive);
	}
	nvme_mi_link_the_rest();

	/* A drive may have come while the first pages were being read. */
	if (survey && !list_empty(&nvme_mi_drives) &&
	    list_last_entry(&nvme_mi_drives, struct nvme_mi_drive, entry)->added > survey->started)
		nvme_mi_enclosure_schedule(enclosure, NVME_MI_SETTLE_MS);
	mutex_unlock(&nvme_mi_links_lock);
}

struct nvme_mi_drive *nvme_mi_drive_add(struct device *dev, const char *serial)
{
	struct nvme_mi_drive *drive = kzalloc(sizeof(*drive), GFP_KERNEL);
	struct nvme_mi_enclosure *enclosure;

	if (!drive)
		return NULL;
	drive->dev = dev;
	drive->routing_id = dev_is_pci(dev->parent) ? pci_dev_id(to_pci_dev(dev->parent)) : -1;
	strscpy(drive->serial, serial, sizeof(drive->serial));

	mutex_lock(&nvme_mi_links_lock);
	drive->added = ktime_get_ns();
	list_add_tail(&drive->entry, &nvme_mi_drives);
	list_for_each_entry(enclosure, &nvme_mi_enclosures, entry)
		nvme_mi_enclosure_schedule(enclosure, NVME_MI_SETTLE_MS);
	mutex_unlock(&nvme_mi_links_lock);
	return drive;
}

void nvme_mi_drive_remove(struct nvme_mi_drive *drive)
{
	bool was_linked;

	if (!drive)
		return;

	mutex_lock(&nvme_mi_links_lock);
	was_linked = drive->edev;
	nvme_mi_drive_unlink(drive);
	list_del(&drive->entry);
	if (was_linked)
		nvme_mi_link_the_rest();
	mutex_unlock(&nvme_mi_links_lock);
	kfree(drive);
}
