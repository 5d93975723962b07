// SPDX-License-Identifier: GPL-2.0-only
/* Broken transfers, stuck buses and missing panels. */

#include <linux/i2c-mux.h>

#include "fixture.h"

KUNIT_ARRAY_PARAM_DESC(victim, fixture_victims, name);

/* Repeat @action with its stream broken at each byte in turn, until it ends before the break. */
static void break_everywhere(struct fixture *f, void (*action)(struct fixture *f, u32 position),
			     unsigned int shortest)
{
	const struct ssdoled_counters *counters = fixture_counters(f);
	unsigned int position, resets = f->socket->resets;

	for (position = 1; ; position++) {
		action(f, position);
		if (f->socket->break_at)
			break;
		fixture_expect_no_fault(f);
		KUNIT_ASSERT_EQ_MSG(f->test, fixture_wrong_pixels(f), 0, "at byte %u", position);
	}
	f->socket->break_at = 0;

	KUNIT_EXPECT_GT(f->test, position, shortest);
	KUNIT_EXPECT_EQ(f->test, counters->errors, position - 1);
	KUNIT_EXPECT_EQ(f->test, counters->recoveries, position - 1);
	KUNIT_EXPECT_EQ(f->test, f->socket->resets, resets);
	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "is lost"), 0);
}

static void initialise(struct fixture *f, u32 position)
{
	fixture_blank(f, true);
	emu_power_cycle(&f->socket->emu);
	f->socket->break_at = position;
	fixture_blank(f, false);
}

static void an_init_may_break_at_any_byte(struct kunit *test)
{
	const struct victim *victim = test->param_value;

	break_everywhere(fixture_default(test, victim->chip, victim->bus), initialise, 1060);
}

/* A scroll and two windows, the same size each time. */
static void update(struct fixture *f, u32 position)
{
	fixture_shift_up(f, 8);
	fixture_scribble(f, 0, 56, 128, 8);
	fixture_scribble(f, 30, 16, 20, 16);
	f->socket->break_at = position;
	fixture_draw(f);
}

static void an_update_may_break_at_any_byte(struct kunit *test)
{
	const struct victim *victim = test->param_value;
	struct fixture *f = fixture_default(test, victim->chip, victim->bus);

	break_everywhere(f, update, 170);

	/* Page mode addresses with commands that have no arguments to cut off. */
	KUNIT_EXPECT_EQ(test, f->socket->emu.fillers > 0, victim->chip != EMU_SH1106);
	KUNIT_EXPECT_EQ(test, f->socket->emu.blackouts, 0);
}

/* A column scroll, its vacated column and another window. */
static void slide(struct fixture *f, u32 position)
{
	msleep(50);
	fixture_slide(f, (struct ssdoled_rect){ 10, 8, 110, 40 }, -1, false);
	fixture_scribble(f, 30, 48, 20, 16);
	f->socket->break_at = position;
	fixture_draw(f);
}

static void a_column_scroll_may_break_at_any_byte(struct kunit *test)
{
	const struct victim *victim = test->param_value;
	struct fixture *f = fixture_default(test, victim->chip, victim->bus);
	bool can_scroll = emu_argument_count(&f->socket->emu, 0x2d) > 0;

	KUNIT_ASSERT_EQ(test, fixture_store(f, "sideways_scroll", "on"),
			can_scroll ? 2 : -ENOENT);
	if (!can_scroll)
		return;

	fixture_set(f, "refresh_ms", "0");
	break_everywhere(f, slide, 60);
	KUNIT_EXPECT_GT(test, f->socket->emu.column_scrolls, 60);
}

static void start_marquee(struct fixture *f, u32 position)
{
	fixture_set(f, "direction", "off");
	f->socket->break_at = position;
	fixture_set(f, "direction", "left");
	KUNIT_ASSERT_TRUE(f->test, f->socket->emu.regs.scroll.running);
}

/* These are the commands with the most arguments. */
static void a_scroll_command_may_break_at_any_byte(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1309, RIG_I2C);

	fixture_set(f, "vertical_step", "1");
	break_everywhere(f, start_marquee, 12);
}

static void a_broken_blank_is_repeated(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	f->socket->break_at = 3;
	fixture_blank(f, true);
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on || f->socket->emu.regs.pump);
}

static void plug_back_in(struct fixture *f)
{
	scoped_guard(mutex, &rig.lock) {
		emu_power_cycle(&f->socket->emu);
		f->socket->absent = false;
	}
	msleep(1900);
	fixture_expect(f);

	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "at 0x3c is lost"), 1);
	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "no answer"), 1);
	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "at 0x3c is back"), 1);
	KUNIT_EXPECT_EQ(f->test, fixture_counters(f)->recoveries, 1);
}

static void a_panel_absent_at_boot_appears(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	f->socket->absent = true;
	fixture_add_node(f, SSD1306, "");
	KUNIT_ASSERT_NOT_NULL(test, f->oled);
	fixture_draw_noise(f);
	msleep(3000);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "lost");

	plug_back_in(f);
}

static void an_unplugged_panel_is_retried_once_a_second(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	ktime_t start;

	f->socket->absent = true;
	fixture_draw_noise(f);
	KUNIT_EXPECT_GE(test, f->socket->attempts, 2);
	msleep(2000);

	/* However much is drawn meanwhile. */
	rig_clear_counts(f->socket);
	for (start = ktime_get(); ktime_ms_delta(ktime_get(), start) < 3500; msleep(50))
		fixture_draw_noise(f);
	KUNIT_EXPECT_GE(test, f->socket->attempts, 3);
	KUNIT_EXPECT_LE(test, f->socket->attempts, 4);

	plug_back_in(f);
}

static const struct cause {
	const char *text;
	int error;
} causes[] = {
	{ "the bus is stuck", -ETIMEDOUT },
	{ "the adapter refuses the message", -EOPNOTSUPP },
	{ "the transfer broke off", -EIO },
};

KUNIT_ARRAY_PARAM_DESC(cause, causes, text);

/* On a console on this panel, each line logged would cause the next. */
static void a_flapping_panel_does_not_flood_the_log(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	const struct cause *cause = test->param_value;
	unsigned int i;

	for (i = 0; i < 10; i++) {
		rig.controllers.i2c_error = cause->error;
		fixture_draw_noise(f);
		rig.controllers.i2c_error = 0;
		fixture_set(f, "inverse", "0");
		fixture_settle(f);
		fixture_expect(f);
	}

	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, cause->text), 5);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "is back"), 5);
}

static const struct route {
	const char *name;
	u32 mux_pin, i2c_lacks;
} routes[] = {
	{ "direct" },
	{ "behind a mux", 29 },
	{ "SMBus", 0, ALL_BUT_SMBUS },
	{ "SMBus behind a mux", 29, ALL_BUT_SMBUS },
};

KUNIT_ARRAY_PARAM_DESC(route, routes, name);

static void lost_arbitration_is_not_hidden_by_a_retry(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	const struct route *route = test->param_value;
	struct i2c_adapter *adapter;
	struct fixture *f;

	rig.controllers.i2c_lacks = route->i2c_lacks;
	wiring.mux_pin = route->mux_pin;
	wiring.controller = route->mux_pin ? 3 : 1;
	f = fixture_probe(test, &wiring, "");
	fixture_draw_noise(f);

	f->socket->break_as = RIG_LOST_ARBITRATION;
	break_everywhere(f, update, 170);

	/* The other devices on the bus keep their retries. */
	adapter = to_i2c_client(f->dev)->adapter;
	KUNIT_EXPECT_EQ(test, adapter->retries, RIG_I2C_RETRIES);
	KUNIT_EXPECT_EQ(test, i2c_root_adapter(&adapter->dev)->retries, RIG_I2C_RETRIES);
}

/* The parent of a mux-locked multiplexer is not locked here, so other devices may be using it. */
static int expect_parent_has_retries(struct i2c_mux_core *mux, u32 channel)
{
	struct kunit *test = mux->priv;

	KUNIT_EXPECT_EQ(test, mux->parent->retries, RIG_I2C_RETRIES);

	return 0;
}

static void remove_mux(void *mux)
{
	i2c_mux_del_adapters(mux);
}

static void the_parent_of_a_mux_locked_mux_keeps_its_retries(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct i2c_board_info panel = { I2C_BOARD_INFO("ssd1306-oled", 0x3c) };
	struct fixture *f = fixture_plug(test, &wiring);
	struct i2c_client *client;
	struct i2c_mux_core *mux;

	mux = i2c_mux_alloc(rig.first_i2c, rig.first_i2c->dev.parent, 1, 0, I2C_MUX_LOCKED,
			    expect_parent_has_retries, NULL);
	KUNIT_ASSERT_NOT_NULL(test, mux);
	mux->priv = test;
	KUNIT_ASSERT_EQ(test, i2c_mux_add_adapter(mux, 0, 0), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_mux, mux), 0);
	client = i2c_new_client_device(mux->adapter[0], &panel);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, client);
	fixture_find(f, get_device(&client->dev));

	/* An error that reaches the driver is repaired at once. */
	f->socket->break_at = 100;
	fixture_draw_noise(f);
	fixture_expect(f);

	/* The parent hides lost arbitration by a retry, so only the refresh can repair that. */
	f->socket->break_as = RIG_LOST_ARBITRATION;
	f->socket->break_at = 100;
	fixture_draw_noise(f);
	fixture_set(f, "refresh_ms", "200");
	msleep(500);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, mux->adapter[0]->retries, RIG_I2C_RETRIES);

	/* The mux cannot be removed while a reference to its client is held. */
	put_device(f->dev);
	f->dev = NULL;
}

/* A real chip that is held in reset may answer, or may not. */
static void a_reset_gpio_that_is_active_high_is_named_as_the_cause(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f;

	wiring.reset_pin = PIN_RESET;
	f = fixture_plug(test, &wiring);
	fixture_add_node(f, "solomon,ssd1306", "reset-gpios=25H");
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "stays off; reset-gpios is flagged"), 1);

	f->socket->absent = true;
	fixture_draw_noise(f);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "wiring; reset-gpios is flagged"), 1);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "power"), 0);
}

static void a_reset_gpio_that_has_let_the_chip_run_is_not_blamed(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "reset-gpios=25H");

	f->socket->absent = true;
	fixture_draw_noise(f);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "the power and the address"), 1);
}

static u32 messages_in(unsigned int seconds)
{
	u32 before = rig.i2c_messages;

	ssleep(seconds);

	return rig.i2c_messages - before;
}

static void retries_slow_down_only_on_a_stuck_bus(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	fixture_skip_if_sleep_is_slow(test);

	rig.controllers.i2c_error = -EAGAIN;
	fixture_draw_noise(f);
	KUNIT_EXPECT_LE(test, messages_in(62), 70);
	KUNIT_EXPECT_EQ(test, messages_in(95), 3);
	rig.controllers.i2c_error = 0;
	ssleep(31);
	fixture_expect(f);

	f->socket->absent = true;
	fixture_draw_noise(f);
	ssleep(70);
	f->socket->absent = false;
	msleep(1100);
	fixture_expect(f);
}

static void an_absent_panel_that_is_off_gets_no_messages(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int i;

	fixture_skip_if_sleep_is_slow(test);

	f->socket->absent = true;
	fixture_set(f, "idle_wake", "request");
	fixture_set(f, "idle_off_ms", "100");
	msleep(2000);

	rig_clear_counts(f->socket);
	for (i = 0; i < 5; i++) {
		fixture_draw_noise(f);
		msleep(600);
	}
	KUNIT_EXPECT_EQ(test, f->socket->attempts, 0);

	fixture_set(f, "idle_off_ms", "0");
	plug_back_in(f);
}

static void a_blank_on_a_stuck_bus_is_completed_later(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	fixture_skip_if_sleep_is_slow(test);

	rig.controllers.i2c_error = -ETIMEDOUT;
	fixture_blank(f, true);
	msleep(4000);
	rig.controllers.i2c_error = 0;
	msleep(1100);
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on);
}

static void switching_off_never_enables_a_supply(struct kunit *test)
{
	static const char * const supplies[] = {
		"vcc-supply=vcc", "vdd-supply=vdd vcc-supply=vcc",
	};
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	unsigned int i, rises;

	fixture_skip_if_sleep_is_slow(test);

	for (i = 0; i < ARRAY_SIZE(supplies); i++) {
		struct fixture *f = fixture_probe(test, &wiring, supplies[i]);

		f->socket->absent = true;
		fixture_draw_noise(f);
		rises = rig.rises[PIN_VCC];
		fixture_blank(f, true);
		msleep(3000);
		KUNIT_EXPECT_EQ(test, rig.rises[PIN_VCC], rises);
		KUNIT_EXPECT_FALSE(test, test_bit(PIN_VCC, &rig.levels));
		KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "lost");

		f->socket->absent = false;
		fixture_blank(f, false);
		fixture_expect(f);
		fixture_remove(f);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(an_init_may_break_at_any_byte, victim_gen_params),
	KUNIT_CASE_PARAM(an_update_may_break_at_any_byte, victim_gen_params),
	KUNIT_CASE_PARAM(a_column_scroll_may_break_at_any_byte, victim_gen_params),
	KUNIT_CASE(a_scroll_command_may_break_at_any_byte),
	KUNIT_CASE(a_broken_blank_is_repeated),
	KUNIT_CASE(a_panel_absent_at_boot_appears),
	KUNIT_CASE(an_unplugged_panel_is_retried_once_a_second),
	KUNIT_CASE_PARAM(a_flapping_panel_does_not_flood_the_log, cause_gen_params),
	KUNIT_CASE_PARAM(lost_arbitration_is_not_hidden_by_a_retry, route_gen_params),
	KUNIT_CASE(the_parent_of_a_mux_locked_mux_keeps_its_retries),
	KUNIT_CASE(a_reset_gpio_that_is_active_high_is_named_as_the_cause),
	KUNIT_CASE(a_reset_gpio_that_has_let_the_chip_run_is_not_blamed),
	KUNIT_CASE(retries_slow_down_only_on_a_stuck_bus),
	KUNIT_CASE(an_absent_panel_that_is_off_gets_no_messages),
	KUNIT_CASE(a_blank_on_a_stuck_bus_is_completed_later),
	KUNIT_CASE(switching_off_never_enables_a_supply),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_fault", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
