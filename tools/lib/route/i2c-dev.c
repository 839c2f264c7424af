// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An SMBus or I2C bus, through the kernel's i2c-dev.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include <nvmemi/smbus.h>

#include "lib/base/error.h"
#include "lib/capture/packets.h"
#include "i2c-dev.h"

struct adapter {
	int fd;
	unsigned long functions;
	unsigned int number;
};

static int transfer_i2c(const struct adapter *adapter, __u8 address, const __u8 *out,
			size_t out_len, __u8 *in, size_t in_len)
{
	struct i2c_msg messages[] = {
		{ address, 0, out_len, (__u8 *)out },
		{ address, I2C_M_RD, in_len, in },
	};
	struct i2c_rdwr_ioctl_data transfer = { messages + !out_len, !!out_len + !!in_len };
	int done = ioctl(adapter->fd, I2C_RDWR, &transfer);

	if (done < 0)
		return -errno;
	return done == (int)transfer.nmsgs ? 0 : -EIO;
}

static int smbus(const struct adapter *adapter, unsigned long function, __u8 direction,
		 __u8 command, __u32 kind, union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data transfer = { direction, command, kind, data };

	if (!(adapter->functions & function))
		return -EOPNOTSUPP;
	return ioctl(adapter->fd, I2C_SMBUS, &transfer) ? -errno : 0;
}

static int smbus_write(const struct adapter *adapter, const __u8 *out, size_t len)
{
	union i2c_smbus_data data = { .block = { len - 1 } };

	if (len == 1)
		return smbus(adapter, I2C_FUNC_SMBUS_WRITE_BYTE, I2C_SMBUS_WRITE, out[0],
			     I2C_SMBUS_BYTE, NULL);
	if (len == 2)
		return smbus(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA, I2C_SMBUS_WRITE, out[0],
			     I2C_SMBUS_BYTE_DATA, &(union i2c_smbus_data){ .byte = out[1] });
	memcpy(data.block + 1, out + 1, len - 1);
	return smbus(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK, I2C_SMBUS_WRITE, out[0],
		     I2C_SMBUS_I2C_BLOCK_DATA, &data);
}

/* Reads one byte at a time, starting at @command or else at the device's own pointer. */
static int smbus_read_bytes(const struct adapter *adapter, const __u8 *command, __u8 *in,
			    size_t len)
{
	union i2c_smbus_data data = {};
	int ret = 0;

	for (size_t i = 0; !ret && i < len; i++) {
		if (command)
			ret = smbus(adapter, I2C_FUNC_SMBUS_READ_BYTE_DATA, I2C_SMBUS_READ,
				    *command + i, I2C_SMBUS_BYTE_DATA, &data);
		else
			ret = smbus(adapter, I2C_FUNC_SMBUS_READ_BYTE, I2C_SMBUS_READ, 0,
				    I2C_SMBUS_BYTE, &data);
		in[i] = data.byte;
	}
	return ret;
}

static int transfer_smbus(const struct adapter *adapter, const __u8 *out, size_t out_len, __u8 *in,
			  size_t in_len)
{
	union i2c_smbus_data data = { .block = { in_len } };
	int ret;

	if (!in_len)
		return smbus_write(adapter, out, out_len);
	/* SMBus could do this only as a write and a stop, which an EEPROM would execute. */
	if (out_len > 1)
		return -EOPNOTSUPP;
	if (!out_len || in_len == 1 || !(adapter->functions & I2C_FUNC_SMBUS_READ_I2C_BLOCK))
		return smbus_read_bytes(adapter, out_len ? out : NULL, in, in_len);

	ret = smbus(adapter, I2C_FUNC_SMBUS_READ_I2C_BLOCK, I2C_SMBUS_READ, out[0],
		    I2C_SMBUS_I2C_BLOCK_DATA, &data);
	memcpy(in, data.block + 1, in_len);
	return ret || data.block[0] == in_len ? ret : -EIO;
}

static int transfer(void *context, __u8 address, const __u8 *out, size_t out_len, __u8 *in,
		    size_t in_len)
{
	const struct adapter *adapter = context;
	int ret;

	if (out_len > SMBUS_BLOCK || in_len > SMBUS_BLOCK || !(out_len + in_len))
		return -EINVAL;
	/* Only this call refuses an address that a driver owns: I2C_RDWR does not look. */
	if (ioctl(adapter->fd, I2C_SLAVE, (unsigned long)address))
		return -errno;

	/* Reading byte by byte would send ARP the next command codes, which reset other devices. */
	if (address == ARP_ADDRESS && in_len > 1 &&
	    !(adapter->functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_READ_I2C_BLOCK)))
		return -EOPNOTSUPP;

	if (adapter->functions & I2C_FUNC_I2C)
		ret = transfer_i2c(adapter, address, out, out_len, in, in_len);
	else
		ret = transfer_smbus(adapter, out, out_len, in, in_len);

	/* Adapters use different errnos for a missing acknowledgement and for a stuck bus. */
	if (ret == -EREMOTEIO || ret == -ENODEV)
		ret = -ENXIO;
	if (ret != -EOPNOTSUPP)
		mi_capture_i2c(adapter->number, address, (struct nvmemi_bytes){ out, out_len },
			       (struct nvmemi_bytes){ in, in_len }, ret);
	return ret == -EBUSY ? -EIO : ret;
}

int nvmemi_smbus_open(const char *name, struct nvmemi_smbus *bus)
{
	struct adapter adapter;
	struct stat status;
	char path[64];

	*bus = (struct nvmemi_smbus){};
	snprintf(path, sizeof(path), "/dev/%s%s", strncmp(name, "i2c-", 4) ? "i2c-" : "", name);
	adapter.fd = open(strchr(name, '/') ? name : path,
			  O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (adapter.fd < 0 && errno == ENOENT)
		return mi_fail(
			-ENODEV,
			"no such I2C bus; run \"sudo modprobe i2c-dev\", and see \"ls /dev/i2c-*\"");
	if (adapter.fd < 0)
		return errno == EACCES ?
			       mi_fail(-EACCES, "no permission to use the bus: use sudo") :
			       mi_fail_errno("cannot open the bus");

	if (ioctl(adapter.fd, I2C_FUNCS, &adapter.functions) || fstat(adapter.fd, &status)) {
		close(adapter.fd);
		return mi_fail(-ENODEV, "not an I2C bus");
	}
	adapter.number = minor(status.st_rdev);
	bus->context = malloc(sizeof(adapter));
	if (!bus->context) {
		close(adapter.fd);
		return mi_no_memory();
	}
	memcpy(bus->context, &adapter, sizeof(adapter));
	bus->transfer = transfer;
	return 0;
}

void nvmemi_smbus_close(struct nvmemi_smbus *bus)
{
	if (bus->transfer != transfer)
		return;
	close(((struct adapter *)bus->context)->fd);
	free(bus->context);
	*bus = (struct nvmemi_smbus){};
}
