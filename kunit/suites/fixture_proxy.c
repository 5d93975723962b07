// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts a proxy adapter in front of one of the rig's I2C buses. The test plays the server, and a
 * work item plays the program that uses /dev/i2c-N.
 */

#include <linux/poll.h>
#include <linux/uio.h>

#include "fixture_proxy.h"

void server_open(struct proxy_test *t)
{
	KUNIT_ASSERT_EQ(t->test, ssdoled_proxy_fops.open(NULL, &t->file), 0);
	t->is_open = true;
	t->id_size = 0;
}

void server_use_ids(struct proxy_test *t)
{
	KUNIT_ASSERT_EQ(t->test,
			ssdoled_proxy_fops.unlocked_ioctl(&t->file, SSDOLED_PROXY_USE_IDS, 0), 0);
	t->id_size = sizeof(t->id);
}

void server_close(struct proxy_test *t)
{
	KUNIT_EXPECT_EQ(t->test, ssdoled_proxy_fops.release(NULL, &t->file), 0);
	t->is_open = false;
}

bool server_can_read(struct proxy_test *t)
{
	return ssdoled_proxy_fops.poll(&t->file, NULL) & EPOLLIN;
}

void server_wait(struct proxy_test *t)
{
	unsigned int waited_ms;

	for (waited_ms = 0; waited_ms < 5000 && !server_can_read(t); waited_ms++)
		fsleep(USEC_PER_MSEC);
	KUNIT_ASSERT_TRUE(t->test, server_can_read(t));
}

ssize_t server_read(struct proxy_test *t, size_t size)
{
	struct kvec buffers[] = { { &t->id, t->id_size }, { &t->received, size } };
	struct kiocb iocb = { .ki_filp = &t->file };
	struct iov_iter to;

	iov_iter_kvec(&to, ITER_DEST, buffers, ARRAY_SIZE(buffers), t->id_size + size);

	return ssdoled_proxy_fops.read_iter(&iocb, &to);
}

ssize_t server_write(struct proxy_test *t, u8 *bytes, size_t size)
{
	struct kvec buffers[] = { { &t->id, t->id_size }, { bytes, size } };
	struct kiocb iocb = { .ki_filp = &t->file };
	struct iov_iter from;

	iov_iter_kvec(&from, ITER_SOURCE, buffers, ARRAY_SIZE(buffers), t->id_size + size);

	return ssdoled_proxy_fops.write_iter(&iocb, &from);
}

/*
 * Wait for a message to SERVED, and fetch the message as the server does. @length is the number of
 * bytes that the program writes, or 0 for an I2C read.
 */
void server_receive(struct proxy_test *t, size_t length)
{
	server_wait(t);
	KUNIT_ASSERT_EQ(t->test, server_read(t, sizeof(t->received)),
			t->id_size + offsetof(struct ssdoled_proxy_message, bytes) + length);
	KUNIT_EXPECT_EQ(t->test, t->received.bus, rig.first_i2c->nr);
	KUNIT_EXPECT_EQ(t->test, t->received.address, SERVED);
	KUNIT_EXPECT_EQ(t->test, t->received.length, length);
}

void server_receive_command(struct proxy_test *t, u8 command)
{
	server_receive(t, 2);
	KUNIT_EXPECT_EQ(t->test, t->received.bytes[0], 0x00);
	KUNIT_EXPECT_EQ(t->test, t->received.bytes[1], command);
}

void server_answer(struct proxy_test *t, u8 answer)
{
	KUNIT_ASSERT_EQ(t->test, server_write(t, &answer, 1), t->id_size + 1);
}

static void run_program(struct work_struct *work)
{
	struct proxy_test *t = container_of(work, struct proxy_test, program);

	t->result = i2c_transfer(&t->proxy->adapter, t->messages, t->count);
}

/* Add a message to the program's next transfer: the control byte 00h, then @command. */
struct i2c_msg *program_add(struct proxy_test *t, u16 address, u8 command)
{
	struct i2c_msg *message = &t->messages[t->count];
	u8 *bytes = t->buffers[t->count++];

	bytes[0] = 0x00;
	bytes[1] = command;
	*message = (struct i2c_msg){ .addr = address, .len = 2, .buf = bytes };

	return message;
}

void program_start(struct proxy_test *t)
{
	queue_work(system_long_wq, &t->program);
}

/* Wait for the program's transfer to end, and return the result of i2c_transfer(). */
int program_finish(struct proxy_test *t)
{
	flush_work(&t->program);
	t->count = 0;

	return t->result;
}

int program_run(struct proxy_test *t)
{
	program_start(t);

	return program_finish(t);
}

static void remove_proxy(void *context)
{
	struct proxy_test *t = context;

	if (t->is_open)
		server_close(t);
	flush_work(&t->program);
	ssdoled_proxy_remove(t->proxy);
}

struct proxy_test *add_proxy(struct kunit *test, int bus)
{
	struct proxy_test *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);

	KUNIT_ASSERT_NOT_NULL(test, t);
	t->test = test;
	wiring.address = FORWARDED;
	t->other = fixture_plug(test, &wiring);
	INIT_WORK(&t->program, run_program);

	t->proxy = ssdoled_proxy_add(bus);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, t->proxy);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_proxy, t), 0);
	t->proxy->served[0] = SERVED;
	ssdoled_proxy_busy_update(t->proxy);
	server_open(t);

	return t;
}

static void end_second_program(void *context)
{
	program_finish(context);
}

/* Start another program, which sends @command to @address. Only the program_*() functions apply. */
struct proxy_test *start_second_program(struct proxy_test *t, u16 address, u8 command)
{
	struct proxy_test *second = kunit_kzalloc(t->test, sizeof(*second), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(t->test, second);
	second->proxy = t->proxy;
	INIT_WORK(&second->program, run_program);
	KUNIT_ASSERT_EQ(t->test, kunit_add_action_or_reset(t->test, end_second_program, second), 0);
	program_add(second, address, command);
	program_start(second);

	return second;
}
