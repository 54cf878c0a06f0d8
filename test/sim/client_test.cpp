/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * System calls on the nodes, from a process inside acamera-sim
 */

#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <thread>

#include <gtest/gtest.h>
#include <linux/videodev2.h>

#include "hardware/unique_fd.h"

namespace acamera::sim {

namespace {

constexpr char kCru[] = "/dev/video5";
constexpr char kSensor[] = "/dev/v4l-subdev6";
constexpr int kTimeoutMs = 30'000;
constexpr uint32_t kCapture = V4L2_BUF_TYPE_VIDEO_CAPTURE;

int call(int fd, unsigned long request, void *argument)
{
	return ioctl(fd, request, argument) ? errno : 0;
}

int allocate(int fd)
{
	v4l2_requestbuffers request{ 5, kCapture, V4L2_MEMORY_MMAP, 0, 0, {} };
	return call(fd, VIDIOC_REQBUFS, &request);
}

v4l2_buffer captureBuffer(uint32_t index = 0)
{
	v4l2_buffer buffer{};
	buffer.index = index;
	buffer.type = kCapture;
	buffer.memory = V4L2_MEMORY_MMAP;
	return buffer;
}

template<typename Function> int statusOfChild(Function function)
{
	const pid_t child = fork();
	if (!child)
		_exit(function());

	int status = -1;
	waitpid(child, &status, 0);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* The sensor, subscribed to the changes of gain that other files make. */
class Events : public testing::Test
{
protected:
	void SetUp() override
	{
		v4l2_event_subscription subscription{ V4L2_EVENT_CTRL, V4L2_CID_ANALOGUE_GAIN, 0, {} };
		ASSERT_EQ(call(sensor_.get(), VIDIOC_SUBSCRIBE_EVENT, &subscription), 0);
	}

	static void raise()
	{
		static int32_t gain = 256;
		v4l2_control control{ V4L2_CID_ANALOGUE_GAIN, ++gain };
		EXPECT_EQ(call(UniqueFd(open(kSensor, O_RDWR)).get(), VIDIOC_S_CTRL, &control), 0);
	}

	static std::jthread raiseSoon()
	{
		return std::jthread([] {
			usleep(10'000);
			raise();
		});
	}

	int take()
	{
		v4l2_event event;
		return call(sensor_.get(), VIDIOC_DQEVENT, &event);
	}

	UniqueFd sensor_{ open(kSensor, O_RDWR) };
};

TEST_F(Events, PollWaitsForNodesAndOtherDescriptorsTogether)
{
	int ends[2];
	ASSERT_EQ(pipe(ends), 0);
	const UniqueFd reader(ends[0]), writer(ends[1]);
	pollfd fds[] = { { reader.get(), POLLIN, 0 }, { sensor_.get(), POLLIN | POLLOUT | POLLPRI, 0 } };
	EXPECT_EQ(poll(fds, 2, 1), 0);

	const std::jthread raiser = raiseSoon();
	EXPECT_EQ(ppoll(fds, 2, nullptr, nullptr), 1);
	EXPECT_EQ(fds[1].revents, POLLPRI);

	ASSERT_EQ(write(writer.get(), "x", 1), 1);
	EXPECT_EQ(poll(fds, 2, 0), 2);
	EXPECT_EQ(take(), 0);
	EXPECT_EQ(poll(fds, 2, kTimeoutMs), 1);
	EXPECT_EQ(fds[0].revents, POLLIN);
}

TEST_F(Events, SelectReportsThemAsExceptions)
{
	fd_set readable, exceptional;
	FD_ZERO(&readable);
	FD_SET(sensor_.get(), &readable);
	exceptional = readable;
	timeval timeout{ 30, 0 };

	const std::jthread raiser = raiseSoon();
	EXPECT_EQ(select(sensor_.get() + 1, &readable, nullptr, &exceptional, &timeout), 1);
	EXPECT_FALSE(FD_ISSET(sensor_.get(), &readable));
	EXPECT_TRUE(FD_ISSET(sensor_.get(), &exceptional));
	EXPECT_LT(timeout.tv_sec, 30);
}

TEST_F(Events, EpollGivesBackTheCallersDataAndForgetsAClosedNode)
{
	const UniqueFd epoll(epoll_create1(0));
	epoll_event event{ EPOLLPRI, { .u64 = 77 } };
	EXPECT_EQ(epoll_ctl(epoll.get(), EPOLL_CTL_MOD, sensor_.get(), &event), -1);
	ASSERT_EQ(epoll_ctl(epoll.get(), EPOLL_CTL_ADD, sensor_.get(), &event), 0);
	EXPECT_EQ(epoll_ctl(epoll.get(), EPOLL_CTL_ADD, sensor_.get(), &event), -1);

	event = {};
	raiseSoon().join();
	ASSERT_EQ(epoll_wait(epoll.get(), &event, 1, kTimeoutMs), 1);
	EXPECT_EQ(+event.events, uint32_t{ EPOLLPRI });
	EXPECT_EQ(+event.data.u64, 77U);
	EXPECT_EQ(take(), 0);
	EXPECT_EQ(epoll_wait(epoll.get(), &event, 1, 0), 0);

	raise();
	sensor_ = {};
	EXPECT_EQ(epoll_wait(epoll.get(), &event, 1, 0), 0);
}

TEST_F(Events, ABlockingCallEndsWithAnEventOrASignal)
{
	{
		const std::jthread raiser = raiseSoon();
		EXPECT_EQ(take(), 0);
	}

	struct sigaction action = {};
	action.sa_handler = [](int) {};
	sigaction(SIGALRM, &action, nullptr);
	ualarm(10'000, 10'000);
	EXPECT_EQ(take(), EINTR);
	ualarm(0, 0);

	ASSERT_EQ(fcntl(sensor_.get(), F_SETFL, O_NONBLOCK), 0);
	EXPECT_EQ(take(), ENOENT);
}

TEST(Nodes, AreCharacterDevicesHoweverTheyAreOpened)
{
	const UniqueFd node(syscall(SYS_openat, AT_FDCWD, kCru, O_RDWR));
	struct stat byPath, byDescriptor;

	ASSERT_EQ(stat(kCru, &byPath), 0);
	ASSERT_EQ(fstat(node.get(), &byDescriptor), 0);
	EXPECT_TRUE(S_ISCHR(byDescriptor.st_mode));
	EXPECT_EQ(byPath.st_rdev, byDescriptor.st_rdev);

	EXPECT_EQ(call(node.get(), VIDIOC_QUERYCAP, nullptr), EFAULT);
	EXPECT_EQ(call(node.get(), VIDIOC_G_STD, &byPath), ENOTTY);
}

TEST(Nodes, DupAndForkShareAFileUntilTheLastClose)
{
	UniqueFd first(open(kCru, O_RDWR));
	const UniqueFd other(open(kCru, O_RDWR));
	ASSERT_EQ(allocate(first.get()), 0);

	UniqueFd copy(dup(first.get()));
	first = {};
	EXPECT_EQ(allocate(other.get()), EBUSY);
	EXPECT_EQ(statusOfChild([&] { return allocate(copy.get()); }), 0);

	copy = {};
	EXPECT_EQ(allocate(other.get()), 0);
}

TEST(Nodes, ALockKeepsOtherProcessesOut)
{
	auto tryLock = [] { return lockf(open("/dev/media0", O_RDWR), F_TLOCK, 0) ? errno : 0; };

	UniqueFd media(open("/dev/media0", O_RDWR));
	ASSERT_EQ(lockf(media.get(), F_TLOCK, 0), 0);
	EXPECT_EQ(statusOfChild(tryLock), EAGAIN);
	media = {};
	EXPECT_EQ(statusOfChild(tryLock), 0);
}

TEST(Nodes, StreamWithWhatOtherProcessesHaveSetUp)
{
	ASSERT_EQ(system("media-ctl -d /dev/media1 -V '\"csi-16000400.csi2\":0 [fmt:SRGGB12_1X12/1280x720],"
			 "\"cru-ip-16000000.cru0\":0 [fmt:SRGGB12_1X12/1280x720]' &&"
			 "v4l2-ctl -d /dev/video5 -v width=1280,height=720,pixelformat=CR12"),
		  0);

	const UniqueFd cru(open(kCru, O_RDWR));
	ASSERT_EQ(allocate(cru.get()), 0);
	for (uint32_t index = 0; index < 4; index++) {
		v4l2_buffer buffer = captureBuffer(index);
		ASSERT_EQ(call(cru.get(), VIDIOC_QBUF, &buffer), 0);
	}

	uint32_t type = kCapture;
	v4l2_buffer buffer = captureBuffer();
	v4l2_exportbuffer exported{ kCapture, 0, 0, O_RDONLY, -1, {} };
	ASSERT_EQ(call(cru.get(), VIDIOC_STREAMON, &type), 0);
	ASSERT_EQ(call(cru.get(), VIDIOC_DQBUF, &buffer), 0);
	ASSERT_EQ(call(cru.get(), VIDIOC_EXPBUF, &exported), 0);

	void *mapping = mmap(nullptr, buffer.length, PROT_READ, MAP_SHARED, cru.get(), buffer.m.offset);
	ASSERT_NE(mapping, MAP_FAILED);

	uint64_t word = 0;
	EXPECT_EQ(pread(UniqueFd(exported.fd).get(), &word, sizeof(word), 0), 8);
	EXPECT_EQ(word, *static_cast<uint64_t *>(mapping));
	EXPECT_GT(word & 0xfff, 256U) << "brighter than the black level";

	auto isMapped = [&] {
		return !call(cru.get(), VIDIOC_QUERYBUF, &buffer) && (buffer.flags & V4L2_BUF_FLAG_MAPPED);
	};
	EXPECT_TRUE(isMapped());
	munmap(mapping, buffer.length);
	EXPECT_FALSE(isMapped());
}

} /* namespace */

} /* namespace acamera::sim */
