// SPDX-License-Identifier: GPL-2.0-only
/*
 * The proxy adapter, with the server and the program of fixture_proxy.c. The real server, "ssdoled
 * serve", and its ioctl SSDOLED_PROXY_SERVE are tested in test_serve_command.py.
 */

#include "fixture_proxy.h"

#define ALSO_SERVED	0x3e
#define UNUSED		0x48

/* Whether a driver holds @address on the proxy adapter, which makes i2c-dev answer EBUSY. */
static bool is_busy(struct proxy_test *t, u16 address)
{
	struct device *client;
	char name[16];
	bool busy;

	flush_work(&t->proxy->busy_work);
	snprintf(name, sizeof(name), "%d-%04x", t->proxy->adapter.nr, address);
	client = device_find_child_by_name(&t->proxy->adapter.dev, name);
	busy = client && client->driver;
	put_device(client);

	return busy;
}

static void a_mixed_transfer_is_divided_in_order(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);

	program_add(t, SERVED, 0xae);
	program_add(t, FORWARDED, 0xa7);
	program_add(t, SERVED, 0xaf);
	program_start(t);

	server_receive_command(t, 0xae);
	KUNIT_EXPECT_EQ(test, t->other->socket->logged, 0);
	server_answer(t, 0);

	server_receive_command(t, 0xaf);
	fixture_expect_sent(t->other, 0x00, 0xa7);
	server_answer(t, 0);

	KUNIT_EXPECT_EQ(test, program_finish(t), 3);
}

static void an_error_on_the_real_bus_ends_the_transfer(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);

	rig.controllers.i2c_error = -EREMOTEIO;
	program_add(t, FORWARDED, 0xa7);
	program_add(t, SERVED, 0xaf);
	KUNIT_EXPECT_EQ(test, program_run(t), -EREMOTEIO);
}

static void a_read_gets_the_answer_of_the_server(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);
	struct i2c_msg *message = program_add(t, SERVED, 0);

	message->flags = I2C_M_RD;
	program_start(t);
	server_receive(t, 0);
	server_answer(t, 0x46);

	KUNIT_EXPECT_EQ(test, program_finish(t), 1);
	KUNIT_EXPECT_EQ(test, message->buf[0], 0x46);
	KUNIT_EXPECT_EQ(test, message->buf[1], 0x46);
}

static void a_ten_bit_address_cannot_bypass_the_server(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);

	program_add(t, 0x100 + SERVED, 0xae)->flags = I2C_M_TEN;
	program_start(t);
	server_receive_command(t, 0xae);
	server_answer(t, 0);
	KUNIT_EXPECT_EQ(test, program_finish(t), 1);
}

static void an_overlong_message_is_refused(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);
	struct i2c_msg *message = program_add(t, SERVED, 0);

	message->len = SSDOLED_PROXY_MAX_LENGTH + 1;
	message->buf = kunit_kzalloc(test, message->len, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, message->buf);
	KUNIT_EXPECT_EQ(test, program_run(t), -EOPNOTSUPP);
}

static void an_smbus_only_adapter_stays_usable(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);
	struct i2c_adapter *adapter = &t->proxy->adapter;
	union i2c_smbus_data data = { .byte = 0xa7 };

	rig.controllers.i2c_lacks = ALL_BUT_SMBUS;
	KUNIT_EXPECT_EQ(test, i2c_get_functionality(adapter), I2C_FUNC_SMBUS_EMUL);
	KUNIT_EXPECT_EQ(test, i2c_smbus_xfer(adapter, FORWARDED, 0, I2C_SMBUS_WRITE, 0x00,
					     I2C_SMBUS_BYTE_DATA, &data), 0);
	fixture_expect_sent(t->other, 0x00, 0xa7);
}

/* The SMBus adapters of Intel PCs have Host Notify, and many SoCs have target mode. */
static void host_notify_and_target_mode_are_not_offered(struct kunit *test)
{
	u32 forwarded = i2c_get_functionality(rig.first_i2c);
	struct proxy_test *t;

	rig.controllers.i2c_claims = I2C_FUNC_SMBUS_HOST_NOTIFY | I2C_FUNC_SLAVE;
	t = add_proxy(test, rig.first_i2c->nr);
	KUNIT_EXPECT_EQ(test, i2c_get_functionality(&t->proxy->adapter), forwarded);
}

static void a_missing_real_bus_has_no_devices(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, SSDOLED_PROXY_FIRST_BUS - 1);

	KUNIT_EXPECT_TRUE(test, i2c_check_functionality(&t->proxy->adapter, I2C_FUNC_I2C));
	program_add(t, FORWARDED, 0xa7);
	KUNIT_EXPECT_EQ(test, program_run(t), -ENXIO);
	KUNIT_EXPECT_EQ(test, t->other->socket->logged, 0);
}

static void a_bound_address_is_busy_unless_it_is_served(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);
	struct fixture *panel = fixture_default(test, EMU_SSD1306, RIG_I2C);
	u16 address = panel->socket->wiring.address;

	KUNIT_ASSERT_EQ(test, address, SERVED);
	KUNIT_EXPECT_FALSE(test, is_busy(t, address));

	/* Stop serving the panel's address. */
	t->proxy->served[0] = 0;
	ssdoled_proxy_busy_update(t->proxy);
	KUNIT_EXPECT_TRUE(test, is_busy(t, address));
	KUNIT_EXPECT_FALSE(test, is_busy(t, UNUSED));

	fixture_remove(panel);
	KUNIT_EXPECT_FALSE(test, is_busy(t, address));
}

/* In rig_nodes.dtsi, the I2C controller with the number 3 has a mux that GPIO 29 switches. */
static void an_address_behind_a_mux_becomes_busy_on_the_parent_bus(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct device_node *node = of_find_node_by_path("/rig/i2c-3");
	struct i2c_adapter *parent = of_get_i2c_adapter_by_node(node);
	struct proxy_test *t;
	int bus;

	of_node_put(node);
	KUNIT_ASSERT_NOT_NULL(test, parent);
	bus = parent->nr;
	i2c_put_adapter(parent);
	t = add_proxy(test, bus);
	KUNIT_EXPECT_FALSE(test, is_busy(t, FORWARDED));

	wiring.controller = 3;
	wiring.mux_pin = 29;
	wiring.address = FORWARDED;
	fixture_probe(test, &wiring, "");
	KUNIT_EXPECT_TRUE(test, is_busy(t, FORWARDED));
}

static void invalid_calls_by_the_server_lose_no_message(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);
	struct i2c_msg *message = program_add(t, SERVED, 0);
	u8 two_answers[2] = { };

	KUNIT_EXPECT_EQ(test, ssdoled_proxy_fops.open(NULL, &t->file), -EBUSY);
	KUNIT_EXPECT_EQ(test, server_read(t, sizeof(t->received)), -EAGAIN);

	message->flags = I2C_M_RD;
	program_start(t);
	server_wait(t);
	KUNIT_EXPECT_EQ(test, server_read(t, 1), -EMSGSIZE);
	/* An answer is ignored until the server has read the message. */
	server_answer(t, 0);

	server_receive(t, 0);
	KUNIT_EXPECT_EQ(test, server_write(t, two_answers, sizeof(two_answers)), -EINVAL);
	server_answer(t, 0x46);
	KUNIT_EXPECT_EQ(test, program_finish(t), 1);
	KUNIT_EXPECT_EQ(test, message->buf[0], 0x46);
}

static void a_restarted_server_continues_with_the_next_message(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);

	program_add(t, SERVED, 0xae);
	program_add(t, SERVED, 0xaf);
	program_start(t);
	server_receive_command(t, 0xae);
	server_close(t);

	/* The second message now waits for a new server, for up to RESTART_MS. */
	server_wait(t);
	server_open(t);
	server_receive_command(t, 0xaf);
	server_answer(t, 0);
	KUNIT_EXPECT_EQ(test, program_finish(t), 2);
}

static void a_read_that_the_server_drops_gets_no_earlier_answer(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);

	program_add(t, SERVED, 0xff)->flags = I2C_M_RD;
	program_add(t, SERVED, 0xff)->flags = I2C_M_RD;
	program_start(t);
	server_receive(t, 0);
	server_answer(t, 0x46);
	server_receive(t, 0);
	server_close(t);

	KUNIT_EXPECT_EQ(test, program_finish(t), 2);
	KUNIT_EXPECT_EQ(test, t->buffers[0][1], 0x46);
	KUNIT_EXPECT_EQ(test, t->buffers[1][1], 0x00);
}

static void a_silent_server_holds_up_only_the_served_address(struct kunit *test)
{
	u8 bytes[] = { 0x00, 0xa7 };
	struct i2c_msg message = { .addr = FORWARDED, .len = sizeof(bytes), .buf = bytes };
	struct proxy_test *t;

	fixture_skip_if_sleep_is_slow(test);
	t = add_proxy(test, rig.first_i2c->nr);
	program_add(t, SERVED, 0xaf);
	program_start(t);
	server_wait(t);

	KUNIT_EXPECT_EQ(test, i2c_transfer(&t->proxy->adapter, &message, 1), 1);
	fixture_expect_sent(t->other, 0x00, 0xa7);
	/* The program's message is still in the mailbox, so the forwarded message did not wait. */
	KUNIT_EXPECT_TRUE(test, server_can_read(t));

	KUNIT_EXPECT_EQ(test, program_finish(t), -ENXIO);
	KUNIT_EXPECT_FALSE(test, server_can_read(t));
}

static void with_ids_one_address_does_not_hold_up_another(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr), *second;
	u64 first_id;

	t->proxy->served[1] = ALSO_SERVED;
	server_use_ids(t);
	program_add(t, SERVED, 0)->flags = I2C_M_RD;
	program_start(t);
	server_receive(t, 0);
	first_id = t->id;

	second = start_second_program(t, ALSO_SERVED, 0xaf);
	server_wait(t);
	KUNIT_ASSERT_GT(test, server_read(t, sizeof(t->received)), 0);
	KUNIT_EXPECT_EQ(test, t->received.address, ALSO_SERVED);
	server_answer(t, 0x06);
	KUNIT_EXPECT_EQ(test, program_finish(second), 1);

	t->id = first_id;
	server_answer(t, 0x46);
	KUNIT_EXPECT_EQ(test, program_finish(t), 1);
	KUNIT_EXPECT_EQ(test, t->buffers[0][0], 0x46);
}

static void without_ids_the_server_gets_one_message_at_a_time(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr), *second;

	t->proxy->served[1] = ALSO_SERVED;
	program_add(t, SERVED, 0xae);
	program_start(t);
	server_receive_command(t, 0xae);
	second = start_second_program(t, ALSO_SERVED, 0xaf);
	msleep(20);
	KUNIT_EXPECT_FALSE(test, server_can_read(t));

	server_answer(t, 0);
	KUNIT_EXPECT_EQ(test, program_finish(t), 1);
	server_wait(t);
	KUNIT_ASSERT_GT(test, server_read(t, sizeof(t->received)), 0);
	server_answer(t, 0);
	KUNIT_EXPECT_EQ(test, program_finish(second), 1);
}

static void no_other_program_interrupts_a_transfer(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr), *second;

	server_use_ids(t);
	program_add(t, SERVED, 0xae);
	program_add(t, SERVED, 0xaf);
	program_start(t);
	server_receive_command(t, 0xae);
	second = start_second_program(t, SERVED, 0xa7);
	msleep(20);
	KUNIT_EXPECT_FALSE(test, server_can_read(t));

	server_answer(t, 0);
	server_receive_command(t, 0xaf);
	server_answer(t, 0);
	server_receive_command(t, 0xa7);
	server_answer(t, 0);
	KUNIT_EXPECT_EQ(test, program_finish(t), 2);
	KUNIT_EXPECT_EQ(test, program_finish(second), 1);
}

static void server_restart_with_ids(struct proxy_test *t)
{
	server_close(t);
	server_open(t);
	server_use_ids(t);
}

static void with_ids_an_unanswered_message_is_repeated_once(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);
	u64 first_id;

	server_use_ids(t);
	program_add(t, SERVED, 0xae);
	program_add(t, SERVED, 0xaf);
	program_start(t);
	server_receive_command(t, 0xae);
	first_id = t->id;

	server_restart_with_ids(t);
	server_receive_command(t, 0xae);
	KUNIT_EXPECT_EQ(test, t->id, first_id);

	server_restart_with_ids(t);
	server_receive_command(t, 0xaf);
	KUNIT_EXPECT_NE(test, t->id, first_id);
	server_answer(t, 0);
	KUNIT_EXPECT_EQ(test, program_finish(t), 2);
}

/* The ioctls I2C_TIMEOUT and I2C_RETRIES set these members of the adapter. */
static void the_timeout_and_the_retries_are_passed_on(struct kunit *test)
{
	struct proxy_test *t = add_proxy(test, rig.first_i2c->nr);
	int timeout = rig.first_i2c->timeout;
	const int retries[] = { 7, 0, RIG_I2C_RETRIES };
	const int timeouts[] = { timeout + 1, timeout + 2, timeout };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(retries); i++) {
		t->proxy->adapter.retries = retries[i];
		t->proxy->adapter.timeout = timeouts[i];
		program_add(t, FORWARDED, 0xe3);
		KUNIT_EXPECT_EQ(test, program_run(t), 1);
		KUNIT_EXPECT_EQ(test, rig.first_i2c->retries, retries[i]);
		KUNIT_EXPECT_EQ(test, rig.first_i2c->timeout, timeouts[i]);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_mixed_transfer_is_divided_in_order),
	KUNIT_CASE(an_error_on_the_real_bus_ends_the_transfer),
	KUNIT_CASE(a_read_gets_the_answer_of_the_server),
	KUNIT_CASE(a_ten_bit_address_cannot_bypass_the_server),
	KUNIT_CASE(an_overlong_message_is_refused),
	KUNIT_CASE(an_smbus_only_adapter_stays_usable),
	KUNIT_CASE(host_notify_and_target_mode_are_not_offered),
	KUNIT_CASE(a_missing_real_bus_has_no_devices),
	KUNIT_CASE(a_bound_address_is_busy_unless_it_is_served),
	KUNIT_CASE(an_address_behind_a_mux_becomes_busy_on_the_parent_bus),
	KUNIT_CASE(invalid_calls_by_the_server_lose_no_message),
	KUNIT_CASE(a_restarted_server_continues_with_the_next_message),
	KUNIT_CASE(a_read_that_the_server_drops_gets_no_earlier_answer),
	KUNIT_CASE(a_silent_server_holds_up_only_the_served_address),
	KUNIT_CASE(with_ids_one_address_does_not_hold_up_another),
	KUNIT_CASE(without_ids_the_server_gets_one_message_at_a_time),
	KUNIT_CASE(no_other_program_interrupts_a_transfer),
	KUNIT_CASE(with_ids_an_unanswered_message_is_repeated_once),
	KUNIT_CASE(the_timeout_and_the_retries_are_passed_on),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_proxy", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
