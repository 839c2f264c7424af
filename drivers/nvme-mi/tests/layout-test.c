// SPDX-License-Identifier: GPL-2.0-only
/*
 * The checks of nvme-core's private structures, on controllers made up in memory.
 */
#include <linux/slab.h>

#include "inband/layout.h"
#include "cases.h"

#define INSTANCE	7
#define STOCK_OFFSET	80

/* From enum nvme_ctrl_state */
enum { NEW, LIVE, RESETTING, CONNECTING, DELETING, DELETING_NOIO, DEAD };

/* struct nvme_ctrl from admin_q on, written out again so that a slip in layout.h shows. */
struct fake_queues {
	struct request_queue *admin_q, *connect_q, *fabrics_q;
	struct device *dev;
	int instance, numa_node;
	struct blk_mq_tag_set *tagset, *admin_tagset;
};

struct fake {
	struct {
		u32 bools, state;
		u8 rest[1016];
		struct device class_dev;
	} ctrl;
	struct fake_queues *queues;
	struct device parent;
	struct request_queue admin_q;
	struct blk_mq_tag_set admin_tagset, io_tagset;
};

static struct fake_queues *queues_with_dev_at(struct fake *fake, size_t offset)
{
	return (void *)&fake->ctrl + offset - offsetof(struct fake_queues, dev);
}

static struct fake *fake_controller(struct kunit *test, size_t dev_offset)
{
	struct fake *fake = kunit_kzalloc(test, sizeof(*fake), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, fake);
	fake->ctrl.state = LIVE;
	fake->ctrl.class_dev.parent = &fake->parent;
	fake->ctrl.class_dev.devt = MKDEV(240, INSTANCE);
	dev_set_drvdata(&fake->ctrl.class_dev, &fake->ctrl);

	fake->admin_q.tag_set = &fake->admin_tagset;
	fake->admin_tagset.cmd_size = 256;
	fake->io_tagset.cmd_size = 256;
	fake->queues = queues_with_dev_at(fake, dev_offset);
	*fake->queues = (struct fake_queues) {
		.admin_q = &fake->admin_q,
		.dev = &fake->parent,
		.instance = INSTANCE,
		.tagset = &fake->io_tagset,
		.admin_tagset = &fake->admin_tagset,
	};
	return fake;
}

static const char *verify(struct fake *fake, struct request_queue **admin_q)
{
	const char *why;

	rcu_read_lock();
	why = nvme_mi_layout_verify(&fake->ctrl.class_dev, admin_q);
	rcu_read_unlock();
	return why;
}

static const struct position {
	const char *name;
	size_t dev_offset;
} positions[] = {
	{ "dev at byte 80, as in Debian's kernels", STOCK_OFFSET },
	{ "dev at byte 248, as with lockdep", 248 },
};

KUNIT_ARRAY_PARAM_DESC(positions, positions, name);

static void admin_queue_is_found(struct kunit *test)
{
	const struct position *row = test->param_value;
	struct fake *fake = fake_controller(test, row->dev_offset);
	struct request_queue *admin_q = NULL;

	KUNIT_EXPECT_NULL(test, verify(fake, &admin_q));
	KUNIT_EXPECT_PTR_EQ(test, admin_q, &fake->admin_q);
}

enum damage {
	NO_DRVDATA, DRVDATA_BEHIND, NO_PARENT, OTHER_DEVICE, OTHER_INSTANCE, TWO_MATCHES,
	STATE_MOVED, NO_QUEUE, WILD_QUEUE, IO_QUEUE, NO_TAG_SET, WILD_TAG_SET, SMALL_REQUESTS,
};

static const struct mismatch {
	const char *name;
	enum damage damage;
	const char *complaint;
} mismatches[] = {
	{ "no driver data",			NO_DRVDATA,	"not inside" },
	{ "driver data behind the device",	DRVDATA_BEHIND,	"not inside" },
	{ "no parent",				NO_PARENT,	"not inside" },
	{ "another device",			OTHER_DEVICE,	"unique offset" },
	{ "another instance",			OTHER_INSTANCE,	"unique offset" },
	{ "two places that fit",		TWO_MATCHES,	"unique offset" },
	{ "something else for the state",	STATE_MOVED,	"state" },
	{ "no queue",				NO_QUEUE,	"admin queue" },
	{ "a wild pointer for the queue",	WILD_QUEUE,	"admin queue" },
	{ "an I/O queue",			IO_QUEUE,	"admin queue" },
	{ "no tag set",				NO_TAG_SET,	"admin queue" },
	{ "a wild pointer for the tag set",	WILD_TAG_SET,	"admin queue" },
	{ "requests too small to be NVMe's",	SMALL_REQUESTS,	"admin queue" },
};

KUNIT_ARRAY_PARAM_DESC(mismatches, mismatches, name);

static void inflict(struct fake *fake, enum damage damage)
{
	struct device *dev = &fake->ctrl.class_dev;
	struct fake_queues *queues = fake->queues;

	switch (damage) {
	case NO_DRVDATA:
		dev_set_drvdata(dev, NULL);
		break;
	case DRVDATA_BEHIND:
		dev_set_drvdata(dev, dev + 1);
		break;
	case NO_PARENT:
		dev->parent = NULL;
		queues->dev = NULL;
		break;
	case OTHER_DEVICE:
		queues->dev = dev;
		break;
	case OTHER_INSTANCE:
		queues->instance++;
		break;
	case TWO_MATCHES:
		*queues_with_dev_at(fake, 248) = *queues;
		break;
	case STATE_MOVED:
		swap(fake->ctrl.bools, fake->ctrl.state);
		break;
	case NO_QUEUE:
		queues->admin_q = NULL;
		break;
	case WILD_QUEUE:
		queues->admin_q = ZERO_SIZE_PTR;
		break;
	case IO_QUEUE:
		fake->admin_q.tag_set = &fake->io_tagset;
		break;
	case NO_TAG_SET:
		queues->admin_tagset = NULL;
		fake->admin_q.tag_set = NULL;
		break;
	case WILD_TAG_SET:
		queues->admin_tagset = ZERO_SIZE_PTR;
		fake->admin_q.tag_set = ZERO_SIZE_PTR;
		break;
	case SMALL_REQUESTS:
		fake->admin_tagset.cmd_size = 16;
		break;
	}
}

static void controller_that_does_not_verify_is_refused(struct kunit *test)
{
	const struct mismatch *row = test->param_value;
	struct fake *fake = fake_controller(test, STOCK_OFFSET);
	struct request_queue *admin_q;
	const char *why;

	inflict(fake, row->damage);
	why = verify(fake, &admin_q);
	KUNIT_ASSERT_NOT_NULL(test, why);
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(why, row->complaint), "%s", why);
}

static void only_a_live_controller_takes_commands(struct kunit *test)
{
	static const int verdicts[] = {
		[NEW] = -EAGAIN, [LIVE] = 0, [RESETTING] = -EAGAIN, [CONNECTING] = -EAGAIN,
		[DELETING] = -ENODEV, [DELETING_NOIO] = -ENODEV, [DEAD] = -ENODEV,
	};
	struct fake *fake = fake_controller(test, STOCK_OFFSET);
	u32 state;

	for (state = 0; state < ARRAY_SIZE(verdicts); state++) {
		fake->ctrl.state = state;
		KUNIT_EXPECT_EQ_MSG(test, nvme_mi_layout_state((void *)&fake->ctrl),
				    verdicts[state], "state %u", state);
	}
}

static void controller_without_a_state_attribute_is_refused(struct kunit *test)
{
	struct fake *fake = fake_controller(test, STOCK_OFFSET);

	KUNIT_EXPECT_EQ(test, nvme_mi_layout_is_live(&fake->ctrl.class_dev), -EPROTONOSUPPORT);
}

static void request_must_point_back_to_its_controller(struct kunit *test)
{
	struct request *rq = kunit_kzalloc(test, sizeof(*rq) + 256, GFP_KERNEL);
	void *ctrl = &fake_controller(test, STOCK_OFFSET)->ctrl;
	struct {
		void *cmd;
		u64 result;
		u8 genctr, retries, flags;
		u16 status;
		void *words[3];
	} *pdu;
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, rq);
	pdu = blk_mq_rq_to_pdu(rq);
	KUNIT_EXPECT_FALSE(test, nvme_mi_layout_verify_request(rq, ctrl));

	/* It follows the status, or with multipath a time stamp after that. */
	for (i = 0; i < ARRAY_SIZE(pdu->words); i++) {
		pdu->words[i] = ctrl;
		KUNIT_EXPECT_EQ(test, nvme_mi_layout_verify_request(rq, ctrl), i < 2);
		pdu->words[i] = NULL;
	}
}

/* struct nvme_request as it is, and as other kernels have had it or might */
struct known_request {
	struct nvme_command *cmd;
	u64 result;
	u8 genctr, retries, flags;
	u16 status;
};

struct uncounted_request {
	struct nvme_command *cmd;
	u64 result;
	u8 retries, flags;
	u16 status;
};

struct longer_request {
	struct nvme_command *cmd;
	u64 result;
	u8 added, genctr, retries, flags;
	u16 status;
};

struct reordered_request {
	struct nvme_command *cmd;
	u8 genctr, retries, flags;
	u16 status;
	u64 result;
};

#define DEFINE_INIT(kind)							\
static void init_##kind(struct request *rq, struct nvme_command *sqe)		\
{										\
	struct kind##_request *pdu = blk_mq_rq_to_pdu(rq);			\
										\
	rq->cmd_flags |= REQ_FAILFAST_DRIVER;					\
	pdu->retries = 0;							\
	pdu->flags = 0;								\
	pdu->status = 0;							\
	*pdu->cmd = *sqe;							\
}

DEFINE_INIT(known)
DEFINE_INIT(uncounted)
DEFINE_INIT(longer)
DEFINE_INIT(reordered)

static void init_without_command(struct request *rq, struct nvme_command *sqe)
{
	init_known(rq, ((struct known_request *)blk_mq_rq_to_pdu(rq))->cmd);
}

static void init_with_retries(struct request *rq, struct nvme_command *sqe)
{
	init_known(rq, sqe);
	rq->cmd_flags = 0;
}

static const struct setup {
	const char *name;
	void (*init)(struct request *rq, struct nvme_command *sqe);
	const char *complaint;
} setups[] = {
	{ "the known function and fields",	init_known },
	{ "no generation count",		init_uncounted,		"flags and status" },
	{ "another field before the flags",	init_longer,		"flags and status" },
	{ "the result behind the status",	init_reordered,		"flags and status" },
	{ "no argument for the command",	init_without_command,	"does not copy" },
	{ "retries left on",			init_with_retries,	"retries" },
	{ "no pointer to a command",		NULL,			"its command" },
};

KUNIT_ARRAY_PARAM_DESC(setups, setups, name);

static void trial_of_the_setup_finds_a_changed_request_or_function(struct kunit *test)
{
	struct request *rq = kunit_kzalloc(test, sizeof(*rq) + 256, GFP_KERNEL);
	const struct setup *row = test->param_value;
	struct nvme_command sqe = { };
	struct known_request *pdu;
	const char *why;

	KUNIT_ASSERT_NOT_NULL(test, rq);
	pdu = blk_mq_rq_to_pdu(rq);
	pdu->cmd = row->init ? &sqe : NULL;
	pdu->genctr = 5;

	why = nvme_mi_layout_verify_init(rq, row->init);
	if (row->complaint) {
		KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(why ?: "", row->complaint), "%s", why);
	} else {
		KUNIT_EXPECT_NULL_MSG(test, why, "%s", why);
		KUNIT_EXPECT_EQ(test, pdu->genctr, 5);
	}
}

static struct kunit_case nvme_mi_layout_cases[] = {
	KUNIT_CASE_PARAM(admin_queue_is_found, positions_gen_params),
	KUNIT_CASE_PARAM(controller_that_does_not_verify_is_refused, mismatches_gen_params),
	KUNIT_CASE(only_a_live_controller_takes_commands),
	KUNIT_CASE(controller_without_a_state_attribute_is_refused),
	KUNIT_CASE(request_must_point_back_to_its_controller),
	KUNIT_CASE_PARAM(trial_of_the_setup_finds_a_changed_request_or_function, setups_gen_params),
	{ }
};

static struct kunit_suite nvme_mi_layout_suite = {
	.name = "nvme-mi-layout",
	.test_cases = nvme_mi_layout_cases,
};

kunit_test_suite(nvme_mi_layout_suite);
