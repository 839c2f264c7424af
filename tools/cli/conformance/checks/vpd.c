// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * VPD Read and VPD Write, and the layout of the VPD (section 8.2).
 */
#include <string.h>
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "tables.h"

#define UNIT		 8
#define PRODUCT_OFFSET	 4
#define RECORDS_OFFSET	 5
#define RECORD_HEADER	 5
#define RECORD_IS_LAST	 0x80
#define RECORD_NVME	 0x0b
#define RECORD_PCIE_PORT 0x0c
#define RECORD_TOPOLOGY	 0x0d

/* In byte 254 of Identify Controller */
#define CYCLES_VALID 0x80
#define CYCLES_LEFT  0x7f

#define LAYOUT (DRIVE | VPD)

static uint8_t sum(const uint8_t *bytes, size_t len)
{
	uint8_t total = 0;

	while (len--)
		total += *bytes++;
	return total;
}

/* The VPD is known already, but a failure must show the bytes that it is about. */
static const uint8_t *show(struct trial *t, size_t at, size_t len)
{
	at = MIN(at, t->facts.vpd_len - 1);
	ASK(t, MI(VPD_READ, at, MIN(len, t->facts.vpd_len - at)));
	return t->facts.vpd + at;
}

/* A drive that cannot be replaced in the field must have the command, but need have no VPD. */
static void whole_length(struct trial *t)
{
	if (!ASK(t, MI(VPD_READ, 0, SMALLEST_VPD)))
		return;
	t->doubtful = t->x.status && t->x.status != NVMEMI_SC_INVALID_OPCODE;
	if (trial_expect_status(t, NVMEMI_SC_SUCCESS) && t->facts.have & OUT_OF_BAND)
		trial_expect_equal(t, "the size of the data", t->x.data_len, SMALLEST_VPD);
}

static void from_offset(struct trial *t)
{
	if (SUCCEEDS(t, MI(VPD_READ, 3, 5)))
		trial_expect(t, !memcmp(t->x.data, t->facts.vpd + 3, 5),
			     "bytes 7:3 of the whole VPD", "other bytes");
}

static void header_version(struct trial *t)
{
	trial_expect_equal(t, "the IPMI Format Version Number", show(t, 0, UNIT)[0], 1);
}

static void header_checksum(struct trial *t)
{
	trial_expect_equal(t, "the sum of the header's bytes", sum(show(t, 0, UNIT), UNIT), 0);
}

static void product_area(struct trial *t)
{
	size_t at = t->facts.vpd[PRODUCT_OFFSET] * UNIT, size = t->facts.vpd[at + 1] * UNIT;
	const uint8_t *area;

	if (!at) {
		trial_skip(t, "the VPD has no Product Info Area");
		return;
	}
	area = show(t, at, size);
	if (trial_expect(t, size && at + size <= t->facts.vpd_len, "an area within the VPD",
			 "%zu bytes from byte %zu", size, at) &&
	    trial_expect_equal(t, "the area's version", area[0], 1))
		trial_expect_equal(t, "the sum of the area's bytes", sum(area, size), 0);
}

/* Returns the offset of the record after the one @at, of the first if that is zero, or zero. */
static size_t next_record(const struct facts *facts, size_t at)
{
	if (at && facts->vpd[at + 1] & RECORD_IS_LAST)
		return 0;
	at = at ? at + RECORD_HEADER + facts->vpd[at + 2] : facts->vpd[RECORDS_OFFSET] * UNIT;
	if (at + RECORD_HEADER > facts->vpd_len)
		return 0;
	return at + RECORD_HEADER + facts->vpd[at + 2] <= facts->vpd_len ? at : 0;
}

#define for_each_record(at, t) \
	for (size_t(at) = next_record(&(t)->facts, 0); (at); (at) = next_record(&(t)->facts, at))

static size_t find_record(const struct trial *t, uint8_t type)
{
	for_each_record(at, t) if (t->facts.vpd[at] == type) return at;
	return 0;
}

static size_t last_record(const struct trial *t)
{
	size_t last = 0;

	for_each_record(at, t) last = at;
	return last;
}

static void records_end(struct trial *t)
{
	size_t last = last_record(t);

	show(t, last, UNIT);
	trial_expect(t, last && t->facts.vpd[last + 1] & RECORD_IS_LAST,
		     "MultiRecords, of which the last is marked", "%s",
		     last ? "no mark within the VPD" : "none");
}

static void record_checksums(struct trial *t)
{
	if (!last_record(t))
		trial_skip(t, "the VPD has no MultiRecords");
	for_each_record(at, t)
	{
		const uint8_t *record = t->facts.vpd + at;
		uint8_t of_header = sum(record, RECORD_HEADER);
		uint8_t of_data = record[3] + sum(record + RECORD_HEADER, record[2]);

		if (!of_header && !of_data)
			continue;
		show(t, at, RECORD_HEADER + record[2]);
		trial_expect(t, false, "a record whose header and data each sum to zero",
			     "%02Xh and %02Xh in the record at byte %zu", of_header, of_data, at);
		return;
	}
}

static void nvme_record(struct trial *t)
{
	size_t at = find_record(t, RECORD_NVME);
	const uint8_t *record;

	if (!at) {
		trial_skip(t, "the VPD has no NVMe MultiRecord");
		return;
	}
	record = show(t, at, UNIT);
	if (trial_expect_equal(t, "the record format version", record[1] & ~RECORD_IS_LAST, 2))
		trial_expect(t, record[2] == 0x20 || record[2] == 0x3b, "a length of 20h or 3Bh",
			     "%02Xh", record[2]);
}

static void records_in_pair(struct trial *t)
{
	bool has_nvme = find_record(t, RECORD_NVME), has_port = find_record(t, RECORD_PCIE_PORT);

	show(t, 0, SMALLEST_VPD);
	trial_expect(t, has_nvme == has_port, "both records, or neither", "only the %s MultiRecord",
		     has_nvme ? "NVMe" : "NVMe PCIe Port");
}

static void has_topology(struct trial *t)
{
	show(t, 0, SMALLEST_VPD);
	trial_expect(t, find_record(t, RECORD_TOPOLOGY), "a record of type 0Dh", "none");
}

/* Returns the last byte of the VPD if no area or record can include it, or else zero. */
static size_t unused_byte(const struct trial *t)
{
	const uint8_t *vpd = t->facts.vpd;
	size_t last = last_record(t);

	for (int area = 1; area < RECORDS_OFFSET; area++)
		if (vpd[area] >= vpd[RECORDS_OFFSET])
			return 0;
	if (!last || !(vpd[last + 1] & RECORD_IS_LAST) ||
	    last + RECORD_HEADER + vpd[last + 2] >= t->facts.vpd_len)
		return 0;
	return t->facts.vpd_len - 1;
}

static bool writes_byte(struct trial *t, size_t at, uint8_t value)
{
	return SUCCEEDS(t, MI(VPD_WRITE, at, 1, .data = &value, .data_len = 1, .changes = true));
}

static bool reads_byte(struct trial *t, size_t at, uint8_t value)
{
	return SUCCEEDS(t, MI(VPD_READ, at, 1)) &&
	       trial_expect_equal(t, "the byte", t->x.data[0], value);
}

static void write_reads_back(struct trial *t)
{
	uint8_t cycles = t->facts.identify[NVMEMI_IDENTIFY_VWCI];
	size_t at = unused_byte(t);
	uint8_t old = t->facts.vpd[at];

	if (cycles & CYCLES_VALID && (cycles & CYCLES_LEFT) < 2) {
		trial_skip(t, "the device has fewer than two VPD writes left");
		return;
	}
	if (!at) {
		trial_skip(t, "no byte of the VPD is certain to be unused");
		return;
	}

	/* A write that was refused has changed nothing, and another would be wasted. */
	if (writes_byte(t, at, ~old))
		reads_byte(t, at, ~old);
	else if (!t->x.error)
		return;
	if (!writes_byte(t, at, old) || !reads_byte(t, at, old))
		trial_warn(t, "the unused byte %zu of the VPD may no longer be %02Xh", at, old);
}

/* clang-format off */
const struct check vpd_checks[] = {
	{ "vpd.read", SHALL, "section 8.2", "VPD Read gives at least 256 bytes",
	  DRIVE, whole_length },
	{ "vpd.offset", SHALL, "Figure 108", "VPD Read starts at its offset",
	  VPD, from_offset },
	{ "vpd.empty", SHALL, "section 5.12", "A VPD Read of no bytes succeeds",
	  VPD, .request = MI(VPD_READ, 0, 0) },
	{ "vpd.range", SHALL, "section 5.12", "A VPD Read beyond the end is refused at its length",
	  LAYOUT, .request = MI(VPD_READ, SMALLEST_VPD - 1, LARGEST_VPD - SMALLEST_VPD + 2),
	  REFUSED_AT(NVMEMI_REQUEST_NMD1) },
	{ "vpd.version", SHALL, "Figure 148", "The Common Header has version 1",
	  LAYOUT, header_version },
	{ "vpd.checksum", SHALL, "Figure 148", "The Common Header has the right checksum",
	  LAYOUT, header_checksum },
	{ "vpd.product", SHALL, "Figure 150", "The Product Info Area has the right version and checksum",
	  LAYOUT, product_area },
	{ "vpd.records", SHALL, "Figure 146", "There is a MultiRecord Area, and it has an end",
	  LAYOUT, records_end },
	{ "vpd.record-checksums", SHALL, "Figure 151", "Each MultiRecord has the right checksums",
	  LAYOUT, record_checksums },
	{ "vpd.nvme-record", SHALL, "Figure 151", "The NVMe MultiRecord has the right format and length",
	  LAYOUT, nvme_record },
	{ "vpd.record-pair", SHOULD, "section 8.2.3", "The NVMe and PCIe Port records come together",
	  LAYOUT, records_in_pair },
	{ "vpd.topology", SHOULD, "section 8.2.3", "There is a Topology MultiRecord",
	  LAYOUT | FROM_1_1, has_topology },
	{ "vpd.write", SHALL, "section 5.13", "What VPD Write has written reads back",
	  VPD | VPD_WRITE, write_reads_back, .risk = WRITES_VPD,
	  .effect = "changes an unused byte and restores it, which uses up two VPD writes" },
	{},
};
/* clang-format on */
