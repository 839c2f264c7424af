// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * nvmemi-oob smbus, on the SMBus elements of simulated drives.
 */
#include "../lib/endpoint.h"
#include "../lib/i2c.h"

#define FRU_ADDRESS	    0x53
#define BASIC_ADDRESS	    0x6a
#define ROOT_MUX_ADDRESS    0x70
#define LEAF_MUX_ADDRESS    0x71
#define CARRIER_MUX_ADDRESS 0x74

#define SMBUS(command, drive, options) \
	tool_run("nvmemi-oob smbus " command " %d " options, i2c_bus_of(drive))

static const char *read_hex(int address, const void *out, size_t out_len, size_t len)
{
	uint8_t data[256];

	if (i2c_transfer(i2c_bus_of(0), address, out, out_len, data, len))
		return "(failed)";
	return node_hex(data, len);
}

/* It has no VPD header, and no two of its pages are the same. */
static bool store_pattern(uint8_t *image, size_t size)
{
	for (size_t i = 0; i < size; i++)
		image[i] = 7 * i + i / 256 + 2;
	return sim_ask(node_sim, "set 0 vpd=%s", node_hex(image, size));
}

/* clang-format off */
FIXTURE(smbus) {
};
/* clang-format on */

FIXTURE_SETUP(smbus)
{
	ASK("renew all");
}

FIXTURE_TEARDOWN(smbus)
{
}

TEST_F(smbus, status_is_that_of_the_drive_on_the_channel)
{
	struct run run;

	ASK("set 1 temperature=-7 used=42");
	run = SMBUS("status", 1, "--json");
	EXPECT_STATUS(0, run);
	EXPECT_JSON("SIM0001", run, "/serial");
	EXPECT_JSON("-7", run, "/composite_temperature_celsius");
	EXPECT_JSON("70", run, "/warning_temperature_celsius");
	run = SMBUS("status", 0, "--json");
	EXPECT_JSON("SIM0000", run, "/serial");
	EXPECT_JSON("30", run, "/composite_temperature_celsius");
}

/* Appendix A's second example, by the kernel's own SMBus Block Read and its check of the PEC */
TEST_F(smbus, transfers_are_captured)
{
	const char *show = "nvmemi-oob capture show /run/smbus.pcapng";

	EXPECT_STATUS(0, SMBUS("status", 0, "--capture /run/smbus.pcapng"));
	EXPECT_HAS(tool_run("%s", show).out, "> write to address 6Ah, 00\n");
	EXPECT_HAS(tool_run("%s", show).out, "53494d30303030");

	EXPECT_STATUS(0, SMBUS("status", 0, "--capture /run/smbus.pcapng --anonymize"));
	EXPECT_HAS(tool_run("%s", show).out, "< read from address 6Ah, 06");
	EXPECT_LACKS(tool_run("%s", show).out, "53494d");
	unlink("/run/smbus.pcapng");
}

TEST_F(smbus, identity_is_a_block_with_a_pec)
{
	union i2c_smbus_data data = {};
	struct i2c_smbus_ioctl_data block = { I2C_SMBUS_READ, 8, I2C_SMBUS_BLOCK_DATA, &data };
	char path[32];
	int fd;

	ASK("set 0 vendor=0x1234 serial=AZ123456");
	EXPECT_STREQ("161234415a313233343536202020202020202020202020da",
		     read_hex(BASIC_ADDRESS, "\x08", 1, 24));

	snprintf(path, sizeof(path), "/dev/i2c-%d", i2c_bus_of(0));
	fd = open(path, O_RDWR);
	ASSERT_EQ(0, ioctl(fd, I2C_SLAVE, BASIC_ADDRESS) || ioctl(fd, I2C_PEC, 1));
	EXPECT_EQ(0, node_ioctl(fd, I2C_SMBUS, &block));
	EXPECT_EQ(22, data.block[0]);
	ASK("set 0 basic-pec=0");
	EXPECT_EQ(EBADMSG, node_ioctl(fd, I2C_SMBUS, &block));
}

TEST_F(smbus, quirks_are_named)
{
	struct run run;

	ASK("set 0 basic-pec=0");
	EXPECT_FAILURE(1, "PEC", SMBUS("status", 0, ""));
	EXPECT_STATUS(0, SMBUS("status", 0, "--no-pec"));

	ASK("set 0 basic-pec=1 basic-ready=0");
	run = SMBUS("status", 0, "");
	EXPECT_FAILURE(3, "not ready", run);
	EXPECT_STREQ("", run.out);

	ASK("set 0 basic=0");
	EXPECT_FAILURE(3, "nothing answers at 0x6a", SMBUS("status", 0, ""));
}

TEST_F(smbus, pulled_drive_does_not_answer)
{
	ASK("set 0 present=0");
	EXPECT_FAILURE(3, "nothing answers at 0x6a", SMBUS("status", 0, ""));
	EXPECT_FAILURE(3, "nothing answers", SMBUS("vpd", 0, ""));
	EXPECT_STATUS(0, SMBUS("status", 1, ""));
}

/* The mux connects three channels at once, and then goes back to what its driver remembers. */
TEST_F(smbus, scan_finds_drives_that_share_a_channel)
{
	int mux = i2c_channels() > 8 ? LEAF_MUX_ADDRESS : ROOT_MUX_ADDRESS;
	struct run run;

	ASK("set 2 warnings=2");
	ASSERT_EQ(0, i2c_transfer(i2c_bus_of(0), mux, "\x07", 1, NULL, 0));
	run = SMBUS("scan", 0, "--json");
	ASSERT_EQ(0, i2c_transfer(i2c_bus_of(0), mux, "\x01", 1, NULL, 0));
	EXPECT_EQ(3, tool_json_length(&run, "/drives"));
	EXPECT_JSON("SIM0002", run, "/drives/2/serial");
}

TEST_F(smbus, fru_device_has_the_bytes_of_vpd_read)
{
	struct run over_mctp, over_smbus;

	ASSERT_EQ(0, i2c_set_mtu(0, 68));
	over_mctp = tool_run("nvmemi-oob vpd dump " ENDPOINT " --route direct -b");
	over_smbus = SMBUS("vpd", 0, "-b");
	ASSERT_EQ(256, over_smbus.out_len);
	ASSERT_EQ(256, over_mctp.out_len);
	EXPECT_EQ(0, memcmp(over_mctp.out, over_smbus.out, 256));
}

TEST_F(smbus, ipmi_fru_accepts_the_fru_device)
{
	struct run run;

	NEED_PROGRAM("ipmi-fru");
	run = SMBUS("vpd", 1, "-b");
	run = tool_run("ipmi-fru --config-file=/dev/null --fru-file=%s",
		       tool_file(run.out, run.out_len));
	EXPECT_HAS(run.out, "FRU Product Serial Number: SIM0001\n");
}

/* Section 8.2 */
TEST_F(smbus, offset_has_two_bytes_only_on_a_large_device)
{
	uint8_t image[1024];

	ASSERT_TRUE(store_pattern(image, 256));
	EXPECT_STREQ("0910", read_hex(FRU_ADDRESS, "\x01\x55", 2, 2));
	EXPECT_STREQ("fb02", read_hex(FRU_ADDRESS, "\xff", 1, 2));

	ASSERT_TRUE(store_pattern(image, 1024));
	EXPECT_STREQ("0b12", read_hex(FRU_ADDRESS, "\x02\x01", 2, 2));
	EXPECT_STREQ("19", read_hex(FRU_ADDRESS, NULL, 0, 1));
	EXPECT_STREQ("0910", read_hex(FRU_ADDRESS, "\x01", 1, 2));
	EXPECT_STREQ("fe02", read_hex(FRU_ADDRESS, "\xff\xff", 2, 2));
}

TEST_F(smbus, large_device_is_read_whole_with_either_offset)
{
	uint8_t image[1024];

	ASSERT_TRUE(store_pattern(image, sizeof(image)));
	for (int bytes = 1; bytes <= 2; bytes++) {
		struct run run = tool_run("nvmemi-oob smbus vpd %d -b --offset-bytes %d",
					  i2c_bus_of(0), bytes);

		ASSERT_EQ(sizeof(image), run.out_len);
		EXPECT_EQ(0, memcmp(image, run.out, sizeof(image)));
	}
}

TEST_F(smbus, mux_of_a_carrier_is_selected)
{
	EXPECT_FAILURE(1, "no such mux", SMBUS("mux", 0, "1"));
	ASK("set 0 vpd=carrier");
	EXPECT_STATUS(0, SMBUS("mux", 0, "9"));
	EXPECT_STREQ("0002", read_hex(CARRIER_MUX_ADDRESS, NULL, 0, 2));
	EXPECT_STREQ("0002", read_hex(CARRIER_MUX_ADDRESS, "\x01\x00\x00", 3, 2));
	EXPECT_STATUS(0, SMBUS("mux", 0, "none"));
	EXPECT_STREQ("0000", read_hex(CARRIER_MUX_ADDRESS, NULL, 0, 2));
}

TEST_F(smbus, udid_names_the_element)
{
	struct run run;

	EXPECT_FAILURE(3, "answers ARP", SMBUS("udid", 0, ""));
	ASK("set 0 udid=1");
	run = SMBUS("udid", 0, "--json");
	EXPECT_JSON("endpoint", run, "/type");
	EXPECT_JSON("65534", run, "/vendor_id");
	EXPECT_STATUS(0, SMBUS("udid", 0, "-a 0x53"));
	EXPECT_FAILURE(3, "answers ARP", SMBUS("udid", 0, "-a 0x52"));
}

TEST_F(smbus, vendor_block_is_read)
{
	EXPECT_STREQ("1.0     ", SMBUS("vendor", 0, "-b").out);
	EXPECT_STREQ("\0101.", SMBUS("vendor", 0, "-l 3 -b").out);
	EXPECT_FAILURE(1, "no block", SMBUS("vendor", 0, "--offset 200"));
}

TEST_F(smbus, vpd_is_written_only_where_the_topology_allows_it)
{
	const char *backup = "/run/nvmemi-test-backup.bin", *file;
	struct run old, new;

	ASK("set 1 vpd-writable=1");
	new = SMBUS("vpd", 1, "-b");
	file = tool_file(new.out, new.out_len);
	unlink(backup);
#define WRITE(options)                                                                         \
	tool_run("nvmemi-oob smbus vpd-write %d %s --backup %s " options, i2c_bus_of(0), file, \
		 backup)
	EXPECT_FAILURE(1, "accepts I2C writes", WRITE("--force"));

	ASK("set 0 vpd-writable=1");
	old = SMBUS("vpd", 0, "-b");
	EXPECT_HAS(WRITE("--dry-run").out, "SIM0001");
	EXPECT_FAILURE(2, "--force", WRITE(""));
	EXPECT_FALSE(node_exists(backup));
	EXPECT_EQ(0, memcmp(old.out, SMBUS("vpd", 0, "-b").out, old.out_len));

	EXPECT_STATUS(0, WRITE("--force"));
	EXPECT_STREQ(node_hex(new.out, new.out_len), sim_ask(node_sim, "get 0 vpd"));
	EXPECT_EQ(0, memcmp(old.out, tool_run("cat %s", backup).out, old.out_len));
	unlink(backup);
}

/* Section 8.2 lets even the smallest device take two bytes, and one byte still reads it. */
TEST_F(smbus, small_device_with_two_byte_offsets_is_written_right)
{
	const char *backup = "/run/nvmemi-test-backup.bin";
	struct run new;

	ASK("set all vpd-writable=1 vpd-wide=1");
	new = SMBUS("vpd", 1, "-b");
	unlink(backup);
	EXPECT_STATUS(0, tool_run("nvmemi-oob smbus vpd-write %d %s --backup %s --force",
				  i2c_bus_of(0), tool_file(new.out, new.out_len), backup));
	EXPECT_STREQ(node_hex(new.out, new.out_len), sim_ask(node_sim, "get 0 vpd"));
	unlink(backup);
}

TEST_F(smbus, vpd_of_revision_2_is_decoded)
{
	struct run run;
	const char *file;

	ASK("set 0 revision=2.2 boot-failure=8");
	run = SMBUS("vpd", 0, "-b");
	file = tool_file(run.out, run.out_len);
	run = tool_run("nvmemi-oob vpd check --file %s", file);
	EXPECT_STATUS(0, run);
	EXPECT_HAS(run.out, "firmware image corrupted (code 8h)");
	run = tool_run("nvmemi-oob vpd show --file %s", file);
	EXPECT_HAS(run.out, "ready in ");
	EXPECT_LACKS(run.out, "nknown bytes");
}

int main(int argc, char **argv)
{
	i2c_start(3, "");
	return test_harness_run(argc, argv);
}
