/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An open node, whose ioctls go into the transcript
 */

#include "device.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace acamera::compare {

namespace {

constexpr int kPatienceMs = 120'000;
/* Stable releases differ in the last number of the version. */
constexpr uint32_t kSeriesMask = 0xffff00;

template<typename T> T copyOf(const void *argument)
{
	return *static_cast<const T *>(argument);
}

std::string describe(v4l2_buffer buffer)
{
	std::string planes;
	const bool imported = buffer.memory == V4L2_MEMORY_DMABUF;

	if (V4L2_TYPE_IS_MULTIPLANAR(buffer.type)) {
		for (uint32_t i = 0; buffer.m.planes && i < std::min<uint32_t>(buffer.length, VIDEO_MAX_PLANES); i++) {
			v4l2_plane plane = buffer.m.planes[i];
			if (imported)
				plane.m.fd = plane.m.fd > 0;
			planes += dump(plane);
		}
		buffer.m.planes = nullptr;
	} else if (imported) {
		buffer.m.fd = buffer.m.fd > 0;
	}

	buffer.timestamp = { buffer.timestamp.tv_sec || buffer.timestamp.tv_usec, 0 };
	return dump(buffer) + planes;
}

/* All of an argument, less what may rightly differ: addresses, descriptors, times and device numbers. */
std::string describe(uint32_t request, const void *argument, std::size_t size)
{
	switch (request) {
	case VIDIOC_QUERYBUF:
	case VIDIOC_PREPARE_BUF:
	case VIDIOC_QBUF:
	case VIDIOC_DQBUF:
		return describe(copyOf<v4l2_buffer>(argument));

	case VIDIOC_EXPBUF: {
		auto exported = copyOf<v4l2_exportbuffer>(argument);
		exported.fd = exported.fd > 0;
		return dump(exported);
	}
	case VIDIOC_G_EXT_CTRLS:
	case VIDIOC_S_EXT_CTRLS:
	case VIDIOC_TRY_EXT_CTRLS: {
		auto list = copyOf<v4l2_ext_controls>(argument);
		const std::span items(std::exchange(list.controls, nullptr),
				      list.count > V4L2_CID_MAX_CTRLS ? 0 : list.count);
		return dump(list) + dump(items);
	}
	case VIDIOC_SUBDEV_G_ROUTING:
	case VIDIOC_SUBDEV_S_ROUTING: {
		auto routing = copyOf<v4l2_subdev_routing>(argument);
		const auto *routes = reinterpret_cast<const v4l2_subdev_route *>(std::exchange(routing.routes, 0));
		return dump(routing) + dump(std::span(routes, routing.len_routes));
	}
	case VIDIOC_DQEVENT: {
		auto event = copyOf<v4l2_event>(argument);
		event.timestamp = { event.timestamp.tv_sec || event.timestamp.tv_nsec, 0 };
		return dump(event);
	}
	case VIDIOC_QUERYCAP: {
		auto capability = copyOf<v4l2_capability>(argument);
		capability.version &= kSeriesMask;
		return dump(capability);
	}
	case VIDIOC_SUBDEV_QUERYCAP: {
		auto capability = copyOf<v4l2_subdev_capability>(argument);
		capability.version &= kSeriesMask;
		return dump(capability);
	}
	case MEDIA_IOC_DEVICE_INFO: {
		auto info = copyOf<media_device_info>(argument);
		info.media_version &= kSeriesMask;
		info.driver_version &= kSeriesMask;
		return dump(info);
	}
	case MEDIA_IOC_ENUM_ENTITIES: {
		auto entity = copyOf<media_entity_desc>(argument);
		entity.dev = { entity.dev.major, 0 };
		return dump(entity);
	}
	default:
		return dumpBytes({ static_cast<const uint8_t *>(argument), size });
	}
}

} /* namespace */

Descriptor::Descriptor(Descriptor &&other) noexcept : fd_(std::exchange(other.fd_, -1))
{
}

Descriptor::~Descriptor()
{
	if (fd_ >= 0)
		close(fd_);
}

Device::Device(std::string name, const std::string &path)
	: name_(std::move(name)), fd_(open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC))
{
	if (fd() < 0)
		throw std::system_error(errno, std::generic_category(), path);
}

int Device::ioctl(uint32_t request, void *argument) const
{
	return ::ioctl(fd(), request, argument) < 0 ? -errno : 0;
}

void Device::require(Request request, void *argument) const
{
	if (const int error = ioctl(request.number, argument))
		throw std::system_error(-error, std::generic_category(), name_ + ": " + request.name);
}

int Device::record(Request request, void *argument, std::size_t size) const
{
	const std::string before = describe(request.number, argument, size);
	const int result = ioctl(request.number, argument);
	const std::string after = describe(request.number, argument, size);

	say(name_ + ": " + request.name + ' ' + before + " -> " + outcome(result) +
	    (after == before ? "" : ' ' + after));
	return result;
}

short Device::poll(short events, int timeoutMs) const
{
	pollfd item{ fd(), events, 0 };
	if (::poll(&item, 1, timeoutMs) < 0)
		throw std::system_error(errno, std::generic_category(), name_ + ": poll");

	return item.revents;
}

void Device::await(short events) const
{
	if (poll(events, kPatienceMs) != events)
		throw std::runtime_error(name_ + ": waited in vain");
}

void Device::recordPoll() const
{
	const int32_t answers[] = { poll(POLLIN), poll(POLLRDNORM), poll(POLLOUT), poll(POLLPRI) };
	say(name_ + ": poll for in, rdnorm, out, pri -> " + dump(answers));
}

} /* namespace acamera::compare */
