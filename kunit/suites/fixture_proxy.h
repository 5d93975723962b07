/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FIXTURE_PROXY_H
#define FIXTURE_PROXY_H

#include <linux/fs.h>

#include "fixture.h"
#include "proxy/proxy.h"

#define SERVED		0x3c
#define FORWARDED	0x3d

/**
 * struct proxy_test - a proxy adapter that serves the address SERVED, with a server and a program
 * @test: the test
 * @proxy: the proxy adapter
 * @other: a panel without a driver at the address FORWARDED, which stands for any other device
 * @file: the server's open file
 * @is_open: whether the server has @file open
 * @id_size: the size of a message's ID, or 0 if the server does not use IDs
 * @id: the ID of @received
 * @received: the last message that the server has read
 * @program: the work item that transfers @messages
 * @messages: the program's I2C messages
 * @buffers: the bytes of @messages
 * @count: the number of @messages
 * @result: what i2c_transfer() has returned to the program
 */
struct proxy_test {
	struct kunit *test;
	struct ssdoled_proxy *proxy;
	struct fixture *other;
	struct file file;
	bool is_open;
	size_t id_size;
	u64 id;
	struct ssdoled_proxy_message received;
	struct work_struct program;
	struct i2c_msg messages[3];
	u8 buffers[3][2];
	int count, result;
};

struct proxy_test *add_proxy(struct kunit *test, int bus);

void server_open(struct proxy_test *t);
void server_use_ids(struct proxy_test *t);
void server_close(struct proxy_test *t);
bool server_can_read(struct proxy_test *t);
void server_wait(struct proxy_test *t);
ssize_t server_read(struct proxy_test *t, size_t size);
ssize_t server_write(struct proxy_test *t, u8 *bytes, size_t size);
void server_receive(struct proxy_test *t, size_t length);
void server_receive_command(struct proxy_test *t, u8 command);
void server_answer(struct proxy_test *t, u8 answer);

struct i2c_msg *program_add(struct proxy_test *t, u16 address, u8 command);
void program_start(struct proxy_test *t);
int program_finish(struct proxy_test *t);
int program_run(struct proxy_test *t);
struct proxy_test *start_second_program(struct proxy_test *t, u16 address, u8 command);

#endif
