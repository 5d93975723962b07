// SPDX-License-Identifier: GPL-2.0-only
/*
 * Passes I2C messages from programs to the server, one message at a time, and returns the server's
 * answer. uapi.h describes the server's side.
 *
 * A program never waits for long, and can always be killed. If the server does not answer, the
 * message fails with ENXIO, as it does for a panel that is unplugged.
 */

#include <linux/cleanup.h>
#include <linux/fs.h>
#include <linux/ktime.h>
#include <linux/poll.h>
#include <linux/uio.h>

#include "proxy/proxy.h"

/* How long a running server may take to answer a message. */
#define ANSWER_MS	5000

/* For this long after the server has exited, messages wait for a new server to start. */
#define RESTART_MS	3000

enum mailbox_state {
	MAILBOX_EMPTY,
	MAILBOX_POSTED,		/* the server has not read the message yet */
	MAILBOX_TAKEN,		/* the server has read the message */
	MAILBOX_ANSWERED,
};

/* Held by a program for a whole transfer, so that other programs' messages cannot come between. */
static DEFINE_MUTEX(sender_lock);

/* Protects the mailbox. It is taken after sender_lock, and is not held while a program waits. */
static DEFINE_MUTEX(mailbox_lock);

/* Woken when the state becomes MAILBOX_POSTED or MAILBOX_ANSWERED. */
static DECLARE_WAIT_QUEUE_HEAD(mailbox_changed);

static struct {
	enum mailbox_state state;
	struct ssdoled_proxy_message message;
	u8 answer;
	bool has_server;
	ktime_t server_left_at;
} mailbox;

static void set_state(enum mailbox_state state)
{
	lockdep_assert_held(&mailbox_lock);

	WRITE_ONCE(mailbox.state, state);
	if (state == MAILBOX_POSTED || state == MAILBOX_ANSWERED)
		wake_up(&mailbox_changed);
}

/* Put @message into the mailbox. Returns the number of milliseconds to wait for the answer. */
static unsigned int post(int bus, const struct i2c_msg *message)
{
	guard(mutex)(&mailbox_lock);

	mailbox.message.bus = bus;
	mailbox.message.address = message->addr & SSDOLED_PROXY_ADDRESS_MASK;
	mailbox.message.length = message->flags & I2C_M_RD ? 0 : message->len;
	memcpy(mailbox.message.bytes, message->buf, mailbox.message.length);
	set_state(MAILBOX_POSTED);

	if (mailbox.has_server)
		return ANSWER_MS;

	return max(RESTART_MS - ktime_ms_delta(ktime_get(), mailbox.server_left_at), 0);
}

/* Empty the mailbox. If the server has answered a read, put the answer into @message. */
static int collect(struct i2c_msg *message)
{
	bool answered;

	guard(mutex)(&mailbox_lock);

	answered = mailbox.state == MAILBOX_ANSWERED;
	set_state(MAILBOX_EMPTY);
	if (!answered)
		return -ENXIO;

	if (message->flags & I2C_M_RD)
		memset(message->buf, mailbox.answer, message->len);

	return 0;
}

static int send_message(int bus, struct i2c_msg *message)
{
	unsigned int wait_ms;

	if (message->len > SSDOLED_PROXY_MAX_LENGTH || message->flags & I2C_M_RECV_LEN)
		return -EOPNOTSUPP;

	wait_ms = post(bus, message);
	/* collect() finds out from the state whether the wait was cut short. */
	wait_event_killable_timeout(mailbox_changed, READ_ONCE(mailbox.state) == MAILBOX_ANSWERED,
				    msecs_to_jiffies(wait_ms));

	return collect(message);
}

/* Have the server handle @count messages. Returns @count, or a negative error. */
int ssdoled_mailbox_send(int bus, struct i2c_msg *messages, int count)
{
	int i, ret;

	ret = mutex_lock_killable(&sender_lock);
	if (ret)
		return ret;

	for (i = 0; i < count && !ret; i++)
		ret = send_message(bus, &messages[i]);
	mutex_unlock(&sender_lock);

	return ret ?: count;
}

int ssdoled_mailbox_open(struct inode *inode, struct file *file)
{
	guard(mutex)(&mailbox_lock);

	if (mailbox.has_server)
		return -EBUSY;
	mailbox.has_server = true;

	return stream_open(inode, file);
}

int ssdoled_mailbox_release(struct inode *inode, struct file *file)
{
	guard(mutex)(&mailbox_lock);

	mailbox.has_server = false;
	mailbox.server_left_at = ktime_get();

	/*
	 * If the server died while it handled a message, count the message as sent. The message may
	 * have caused the crash, so the next server must not get it, and an error would end most
	 * programs. If the message is an I2C read, its sender gets zeros.
	 */
	if (mailbox.state == MAILBOX_TAKEN) {
		mailbox.answer = 0;
		set_state(MAILBOX_ANSWERED);
	}

	return 0;
}

__poll_t ssdoled_mailbox_poll(struct file *file, struct poll_table_struct *table)
{
	poll_wait(file, &mailbox_changed, table);

	return READ_ONCE(mailbox.state) == MAILBOX_POSTED ? EPOLLIN | EPOLLRDNORM : 0;
}

ssize_t ssdoled_mailbox_read(struct kiocb *iocb, struct iov_iter *to)
{
	size_t length;

	guard(mutex)(&mailbox_lock);

	if (mailbox.state != MAILBOX_POSTED)
		return -EAGAIN;

	length = offsetof(struct ssdoled_proxy_message, bytes) + mailbox.message.length;
	if (iov_iter_count(to) < length)
		return -EMSGSIZE;
	if (copy_to_iter(&mailbox.message, length, to) != length)
		return -EFAULT;
	set_state(MAILBOX_TAKEN);

	return length;
}

ssize_t ssdoled_mailbox_write(struct kiocb *iocb, struct iov_iter *from)
{
	u8 answer;

	if (iov_iter_count(from) != sizeof(answer))
		return -EINVAL;
	if (!copy_from_iter_full(&answer, sizeof(answer), from))
		return -EFAULT;

	guard(mutex)(&mailbox_lock);

	/* Ignore an answer that comes before the message is read, or after the program gave up. */
	if (mailbox.state == MAILBOX_TAKEN) {
		mailbox.answer = answer;
		set_state(MAILBOX_ANSWERED);
	}

	return sizeof(answer);
}
