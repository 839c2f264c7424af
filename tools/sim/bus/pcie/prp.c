// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/nvme/request.h"
#include "prp.h"
#include "vfio.h"

#define ENTRY_SIZE 8

static size_t rest_of_page(uint64_t address)
{
	return PRP_PAGE_SIZE - address % PRP_PAGE_SIZE;
}

/* Hardware would use the address 0 like any other. It only ever means that a buffer is missing. */
static bool accept_address(struct prp_transfer *t, uint64_t address, size_t alignment)
{
	if (!t->status && (!address || address % alignment)) {
		t->status = STATUS_ERROR(address ? NVME_SC_PRP_INVALID_OFFSET :
						   NVME_SC_DATA_XFER_ERROR);
		++*t->vfio->errors;
	}
	return !t->status;
}

static void move_page(struct prp_transfer *t, uint64_t address, size_t alignment)
{
	size_t len = MIN(t->len - t->started, rest_of_page(address));

	if (!accept_address(t, address, alignment))
		return;
	if (t->to_host)
		vfio_dma_write(t->vfio, address, t->data + t->started, len, NULL);
	else
		vfio_dma_read(t->vfio, address, t->data + t->started, len, &t->batch);
	t->started += len;
}

/* If the buffer has more pages than fit, the last entry in the page points to the rest. */
static void read_list(struct prp_transfer *t, uint64_t address)
{
	size_t room = rest_of_page(address) / ENTRY_SIZE;
	size_t wanted = howmany(t->len - t->started, PRP_PAGE_SIZE);

	if (!accept_address(t, address, t->list_continues ? PRP_PAGE_SIZE : ENTRY_SIZE))
		return;
	t->list_continues = wanted >= room && howmany(t->span - t->started, PRP_PAGE_SIZE) > room;
	t->list_entries = MIN(wanted, room);
	t->list = zalloc(t->list_entries * ENTRY_SIZE);
	vfio_dma_read(t->vfio, address, t->list, t->list_entries * ENTRY_SIZE, &t->batch);
}

static void follow_list(struct prp_transfer *t)
{
	size_t pages = t->list_entries - t->list_continues;
	uint8_t *list = t->list;

	t->list = NULL;
	for (size_t i = 0; i < pages; i++)
		move_page(t, get_le64(list + i * ENTRY_SIZE), PRP_PAGE_SIZE);
	if (t->list_continues)
		read_list(t, get_le64(list + pages * ENTRY_SIZE));
	free(list);
}

static void on_batch(struct dma_batch *batch)
{
	struct prp_transfer *t = container_of(batch, struct prp_transfer, batch);

	if (batch->failed)
		t->status = NVME_SC_DATA_XFER_ERROR;
	if (t->list)
		follow_list(t);
	if (!batch->pending)
		t->done(t, t->status);
}

void prp_start(struct prp_transfer *t)
{
	t->batch.done = on_batch;
	move_page(t, t->prp[0], sizeof(uint32_t));
	if (t->started < t->len && t->span - t->started <= PRP_PAGE_SIZE)
		move_page(t, t->prp[1], PRP_PAGE_SIZE);
	else if (t->started < t->len)
		read_list(t, t->prp[1]);
	if (!t->batch.pending)
		t->done(t, t->status);
}

void prp_cancel(struct prp_transfer *t)
{
	vfio_dma_abandon(t->vfio, &t->batch);
	free(t->list);
	t->list = NULL;
}
