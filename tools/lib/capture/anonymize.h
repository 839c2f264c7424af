/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Following the commands to one device, to know what the data of each response is. */
#ifndef LIBNVMEMI_CAPTURE_ANONYMIZE_H
#define LIBNVMEMI_CAPTURE_ANONYMIZE_H

#include <linux/nvme-mi.h>

struct mi_anonymizer;

/* Returns NULL if there is no memory. The caller frees it with free(). */
struct mi_anonymizer *mi_anonymizer_create(__u64 key);

/* Changes the @len @bytes of a record in place. A message is given without its MIC. */
void mi_anonymize(struct mi_anonymizer *anonymizer, const struct nvme_mi_record *record,
		  __u8 *bytes, __u32 len);

#endif /* LIBNVMEMI_CAPTURE_ANONYMIZE_H */
