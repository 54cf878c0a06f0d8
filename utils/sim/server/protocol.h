/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the preloaded library and the server say to each other
 */

#pragma once

#include <cstdint>

#include "v4l2/ioctl_layout.h"
#include "v4l2/node_name.h"

/*
 * Each system call is one SOCK_SEQPACKET connection, so threads and forks share
 * no state. The connection of an Open stays as the client's descriptor, and its
 * inode names the file from then on. Both ends come from one build.
 */

namespace acamera::sim {

/* A folder with the socket, and stand-ins for parts of /dev and /sys. */
inline constexpr char kRootVariable[] = "ACAMERA_SIM_ROOT";
inline constexpr char kSocketName[] = "/socket";

inline constexpr char kMediaBusPath[] = "/sys/bus/media";
inline constexpr char kMediaDevicesPath[] = "/sys/bus/media/devices";
inline constexpr char kVideoClassPath[] = "/sys/class/video4linux";
inline constexpr char kCharDevicesPath[] = "/sys/dev/char/";
inline constexpr char kUdevDataPath[] = "/run/udev/data/";
inline constexpr char kPlatformPath[] = "/sys/devices/platform/acamera-sim";
inline constexpr char kFirmwarePath[] = "/sys/firmware/devicetree/base/acamera-sim";

enum class Operation : uint8_t {
	Open,
	Identify,
	Ioctl, /* The argument and its nested array follow, with any dmabufs. */
	Mmap,
	Lock,
	Poll, /* PollItems follow. If none is ready, a second reply comes when one is. */
	EpollControl, /* With the epoll descriptor. */
	EpollResolve,
};

struct Request {
	Operation operation{};
	uint64_t file = 0;
	NodeNumber node{};
	uint32_t command = 0; /* Of ioctl(), lockf() or epoll_ctl(). */
	uint64_t address = 0; /* Where the caller keeps what follows the request. */
	bool nonBlocking = false;
	uint8_t dmabufPlanes = 0; /* A bit for each descriptor sent. */

	uint64_t offset = 0;
	uint64_t length = 0;
	int protection = 0;
	int flags = 0;

	int descriptor = 0; /* The caller's number for the file. */
	uint32_t events = 0;
	uint64_t eventData = 0;
};

struct PollItem {
	uint64_t file;
	uint32_t position;
	short events;
	short revents;
};

inline constexpr unsigned int kMaxPollItems = 256;
inline constexpr unsigned int kMaxWrites = 8;
inline constexpr unsigned int kMaxPayloadBytes = 64 << 10;

/* The top half of the data of an epoll event that needs resolving. No pointer has it. */
inline constexpr uint64_t kEpollMark = 0xac55e901;

/* If there are writes, one more message follows with the bytes of them all. */
struct Reply {
	int32_t result = 0;
	uint32_t writeCount = 0;
	UserArray writes[kMaxWrites];

	NodeNumber node{};
	uint32_t events = 0;
	uint64_t eventData = 0;
};

} /* namespace acamera::sim */
