// SPDX-License-Identifier: GPL-2.0-only
/*
 * The slots as components of the enclosure class, with the meanings that the ses driver gives
 * their attributes. The class reports no error to a program, so failures go to the log.
 */
#include <linux/ctype.h>
#include <linux/string.h>

#include "components.h"
#include "proto/ses/control.h"
#include "slot.h"

/* The class keeps all components in one allocation of contiguous pages. */
#define NVME_MI_MAX_COMPONENTS	2048

/* The class puts 17 characters and a name, with any suffixes, into 64 bytes without a check. */
#define NVME_MI_NAME_LENGTH	32
#define NVME_MI_NAME_SIZE	(NVME_MI_NAME_LENGTH + sizeof("-2048"))

static struct nvme_mi_enclosure *to_nvme_mi_enclosure(struct enclosure_device *edev)
{
	return to_nvme_mi_node(edev->edev.parent)->enclosure;
}

static struct nvme_mi_slot_ref nvme_mi_slot_of(struct enclosure_device *edev,
					       struct enclosure_component *component)
{
	return (struct nvme_mi_slot_ref) {
		.enclosure = to_nvme_mi_enclosure(edev),
		.survey = edev->scratch,
		.element = component->scratch,
		.active = &component->active,
	};
}

/* Without a status, the two lights keep their last values, as nothing else can be shown. */
static void nvme_mi_component_read(struct enclosure_device *edev,
				   struct enclosure_component *component)
{
	struct nvme_mi_slot_ref slot = nvme_mi_slot_of(edev, component);
	u32 status;

	if (nvme_mi_slot_read(&slot, &status)) {
		component->status = ENCLOSURE_STATUS_UNKNOWN;
		component->power_status = -1;
		return;
	}

	/* The class uses this as an index, and has names only for the first eight. */
	component->status = SES_CONDITION(status) <= ENCLOSURE_STATUS_UNAVAILABLE ?
			    SES_CONDITION(status) : ENCLOSURE_STATUS_UNKNOWN;
	component->fault = (status & (SES_SLOT_FAULT | SES_SLOT_FAULT_SENSED)) >> 4;
	component->locate = !!(status & SES_SLOT_LOCATE);
	component->power_status = !(status & SES_SLOT_OFF);
}

static const char *nvme_mi_component_failure(int error)
{
	switch (error) {
	case -ETIME:
		return "the enclosure accepted the request, but does not show it";
	case -ESTALE:
		return "the enclosure has changed, and it is not certain which element this is now";
	case -EOPNOTSUPP:
		return "the enclosure refused the request";
	case -EBADMSG:
		return "the enclosure's pages do not agree on its elements";
	case -EINVAL:
		return "the value must be 0 or 1";
	case -EAGAIN:
	case -EBUSY:
		return "the enclosure is busy";
	default:
		return "the command failed";
	}
}

static int nvme_mi_component_set(struct enclosure_device *edev,
				 struct enclosure_component *component, u32 bit, int value)
{
	struct nvme_mi_slot_ref slot = nvme_mi_slot_of(edev, component);
	int ret = -EINVAL;

	/* SES has none of the class's ways to blink. */
	if (value == ENCLOSURE_SETTING_DISABLED || value == ENCLOSURE_SETTING_ENABLED)
		ret = nvme_mi_slot_change(&slot, bit, value ? bit : 0);
	if (ret)
		dev_warn_ratelimited(edev->edev.parent, "cannot set slot \"%s\": %s (%d)\n",
				     dev_name(&component->cdev), nvme_mi_component_failure(ret),
				     ret);
	return ret;
}

static int nvme_mi_set_fault(struct enclosure_device *edev, struct enclosure_component *component,
			     enum enclosure_component_setting value)
{
	return nvme_mi_component_set(edev, component, SES_SLOT_FAULT, value);
}

static int nvme_mi_set_locate(struct enclosure_device *edev, struct enclosure_component *component,
			      enum enclosure_component_setting value)
{
	return nvme_mi_component_set(edev, component, SES_SLOT_LOCATE, value);
}

static int nvme_mi_set_active(struct enclosure_device *edev, struct enclosure_component *component,
			      enum enclosure_component_setting value)
{
	return nvme_mi_component_set(edev, component, SES_SLOT_ACTIVE, value);
}

static int nvme_mi_set_power(struct enclosure_device *edev, struct enclosure_component *component,
			     int on)
{
	return nvme_mi_component_set(edev, component, SES_SLOT_OFF, !on);
}

static int nvme_mi_show_id(struct enclosure_device *edev, char *buf)
{
	return sysfs_emit(buf, "%#llx\n", to_nvme_mi_enclosure(edev)->id);
}

static struct enclosure_component_callbacks nvme_mi_component_callbacks = {
	.get_status		= nvme_mi_component_read,
	.get_fault		= nvme_mi_component_read,
	.get_locate		= nvme_mi_component_read,
	.get_power_status	= nvme_mi_component_read,
	.set_fault		= nvme_mi_set_fault,
	.set_locate		= nvme_mi_set_locate,
	.set_active		= nvme_mi_set_active,
	.set_power_status	= nvme_mi_set_power,
	.show_id		= nvme_mi_show_id,
};

static bool nvme_mi_name_is_taken(const struct enclosure_device *edev, int count, const char *name)
{
	static const char * const files[] = {
		"components", "device", "id", "power", "subsystem", "uevent",
	};

	while (count--)
		if (!strcmp(name, dev_name(&edev->component[count].cdev)))
			return true;
	return match_string(files, ARRAY_SIZE(files), name) >= 0;
}

/* The name reaches udev rules and shells, so it keeps only characters that mean nothing there. */
static void nvme_mi_component_name(const struct enclosure_device *edev, int number,
				   struct nvme_mi_span text, char *name)
{
	size_t len = min_t(size_t, text.len, NVME_MI_NAME_LENGTH), i;

	for (i = 0; i < len; i++) {
		u8 c = text.data[i];

		if (isascii(c) && (isalnum(c) || strchr(" #+,-.:=@_", c)))
			name[i] = c;
		else
			name[i] = c == '/' ? '!' : '_';
	}
	name[len] = '\0';
	if (name[0] == '.' || name[0] == '-')
		name[0] = '_';
	if (!len)
		len = scnprintf(name, NVME_MI_NAME_SIZE, "%d", number);
	if (nvme_mi_name_is_taken(edev, number, name))
		snprintf(name + len, NVME_MI_NAME_SIZE - len, "-%d", number);
}

static int nvme_mi_component_add(struct enclosure_device *edev, int number,
				 struct nvme_mi_ses_element *slot)
{
	struct enclosure_component *component;
	char name[NVME_MI_NAME_SIZE];

	nvme_mi_component_name(edev, number, slot->descriptor, name);
	component = enclosure_component_alloc(edev, number, slot->type, name);
	if (IS_ERR(component))
		return PTR_ERR(component);

	component->scratch = slot;
	component->slot = slot->slot;
	device_set_pm_not_required(&component->cdev);
	return enclosure_component_register(component);
}

static int nvme_mi_count_slots(const struct nvme_mi_ses *ses)
{
	int count = 0;
	size_t i;

	for (i = 0; i < ses->element_count; i++)
		count += nvme_mi_ses_is_slot(&ses->elements[i]);
	return count;
}

static u64 nvme_mi_logical_id(const struct nvme_mi_ses *ses)
{
	const u8 *id = ses->subenclosures[0].data + SES_LOGICAL_ID;

	if (ses->subenclosures[0].len < SES_SUBENCLOSURE_SIZE)
		return 0;
	return (u64)nvme_mi_get_be(id, 4) << 32 | nvme_mi_get_be(id + 4, 4);
}

int nvme_mi_components_add(struct nvme_mi_enclosure *enclosure, struct nvme_mi_survey *survey)
{
	struct device *dev = nvme_mi_enclosure_dev(enclosure);
	int count = nvme_mi_count_slots(&survey->ses);
	struct enclosure_device *edev;
	int number = 0, ret = 0;
	size_t i;

	if (count > NVME_MI_MAX_COMPONENTS)
		return -E2BIG;

	enclosure->id = nvme_mi_logical_id(&survey->ses);
	edev = enclosure_register(dev, dev_name(dev), count, &nvme_mi_component_callbacks);
	if (IS_ERR(edev))
		return PTR_ERR(edev);
	edev->scratch = nvme_mi_survey_get(survey);
	enclosure->edev = edev;

	for (i = 0; !ret && number < count; i++) {
		if (!nvme_mi_enclosure_is_wanted(enclosure))
			ret = -ENODEV;
		else if (nvme_mi_ses_is_slot(&survey->ses.elements[i]))
			ret = nvme_mi_component_add(edev, number++, &survey->ses.elements[i]);
	}
	if (ret)
		nvme_mi_components_remove(enclosure);
	else
		kobject_uevent(&edev->edev.kobj, KOBJ_CHANGE);
	return ret;
}

void nvme_mi_components_remove(struct nvme_mi_enclosure *enclosure)
{
	struct nvme_mi_survey *survey = enclosure->edev->scratch;

	enclosure_unregister(enclosure->edev);
	enclosure->edev = NULL;
	nvme_mi_survey_put(survey);
}

bool nvme_mi_components_match(const struct nvme_mi_enclosure *enclosure,
			      const struct nvme_mi_survey *survey)
{
	const struct enclosure_device *edev = enclosure->edev;
	const struct nvme_mi_survey *then = edev->scratch;
	int i;

	if (nvme_mi_count_slots(&survey->ses) != edev->components ||
	    nvme_mi_logical_id(&survey->ses) != enclosure->id)
		return false;

	for (i = 0; i < edev->components; i++) {
		const struct nvme_mi_ses_element *slot;

		slot = nvme_mi_ses_find_again(&then->ses, edev->component[i].scratch, &survey->ses);
		if (!slot || (slot->slot >= 0 && slot->slot != edev->component[i].slot))
			return false;
	}
	return true;
}
