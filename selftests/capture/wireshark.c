// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Wireshark's dissector reads our captures, and finds in them what we do.
 */
#include <json-c/json.h>

#include "../lib/paths.h"

#define FILE_NAME "/run/wireshark.pcapng"

/* A column of tshark's, and the key that has the same value in our JSON where both have one */
static const struct {
	const char *field;
	const char *key;
} columns[] = {
	{ "frame.number", "frame" },	      { "nvme-mi.csi", "slot" },
	{ "nvme-mi.type", "type" },	      { "nvme-mi.mi.opcode", "opcode" },
	{ "nvme-mi.mi.cdw0", "nmd0" },	      { "nvme-mi.mi.cdw1", "nmd1" },
	{ "nvme-mi.mi.status", "status" },    { "nvme-mi.mi.nmresp", "nmresp" },
	{ "nvme-mi.admin.opcode", "opcode" }, { "nvme-mi.admin.ctrl-id", "controller_id" },
	{ "nvme-mi.admin.sqe1", "nsid" },     { "nvme-mi.admin.sqe10", "cdw10" },
	{ "nvme-mi.admin.doff", "offset" },   { "nvme-mi.admin.dlen", "length" },
	{ "nvme-mi.admin.status", "status" }, { "nvme-mi.admin.cqe1", "dword0" },
};

static struct run tshark(const char *options)
{
	return tool_run("tshark -n -r " FILE_NAME " %s", options);
}

static size_t count(const char *text, const char *part)
{
	size_t found = 0;

	for (; (text = strstr(text, part)); text++)
		found++;
	return found;
}

static void expect_same_fields(struct __test_metadata *_metadata, struct json_object *messages)
{
	char options[1024] = "-T fields", *rest, *line;
	size_t compared[ARRAY_SIZE(columns)] = {}, total = 0;

	for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
		sprintf(strchr(options, '\0'), " -e %s", columns[i].field);
	rest = tshark(options).out;
	for (size_t n = 0; (line = strsep(&rest, "\n")) && *line; n++) {
		for (size_t i = 0; i < ARRAY_SIZE(columns); i++) {
			struct json_object *ours = json_object_object_get(
				json_object_array_get_idx(messages, n), columns[i].key);
			const char *theirs = strsep(&line, "\t");

			if (!ours || !theirs || !*theirs)
				continue;
			compared[i]++;
			EXPECT_EQ(json_object_get_int64(ours), strtoll(theirs, NULL, 0))
			TH_LOG("%s of frame %zu", columns[i].field, n + 1);
		}
	}
	EXPECT_EQ(json_object_array_length(messages), compared[0]);
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++) {
		EXPECT_LT(0, compared[i])
		TH_LOG("%s", columns[i].field);
		total += compared[i];
	}
	printf("# figure: %zu fields of %zu messages agree\n", total, compared[0]);
}

TEST_F_TIMEOUT(path, tshark_agrees, 600)
{
	struct run shown, whole;

	NEED_PROGRAM("tshark");
	PLUG("revision=2.2");
	if (!variant->in_band)
		ASK("fault 0 damage type=admin opcode=2");
	EXPECT_STATUS(0, ON_PATH("conformance", "--capture " FILE_NAME " %s",
				 *variant->route == 'n' ? "" : "--anonymize"));
	shown = tool_run("nvmemi-oob capture show " FILE_NAME " --json");
	whole = tshark("-O nvme-mi");
	EXPECT_STATUS(0, whole);
	EXPECT_EQ(tool_json_length(&shown, "/messages"), count(whole.out, "bytes on wire"));
	EXPECT_EQ(0, count(whole.out, "Malformed"));
	if (variant->in_band)
		return;

	EXPECT_EQ(count(shown.out, "\"mic_valid\":true"), count(whole.out, "[correct]"));
	EXPECT_EQ(count(shown.out, "\"mic_valid\":false"), count(whole.out, "should be 0x"));
	expect_same_fields(_metadata,
			   json_object_object_get(json_tokener_parse(shown.out), "messages"));
}

int main(int argc, char **argv)
{
	endpoint_start_if_possible("");
	return test_harness_run(argc, argv);
}
