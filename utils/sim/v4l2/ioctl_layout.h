/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The parts of an ioctl that lie outside its argument
 */

#pragma once

#include <cstdint>

#include <linux/media.h>
#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>

/* The preloaded library uses this too, so it must need nothing but libc. */

namespace acamera::sim {

inline constexpr uint32_t kMaxRoutes = 256;

struct UserArray {
	uint64_t address = 0;
	uint32_t bytes = 0;
};

inline bool takesBuffer(uint32_t request)
{
	return request == VIDIOC_QUERYBUF || request == VIDIOC_QBUF || request == VIDIOC_DQBUF ||
	       request == VIDIOC_PREPARE_BUF;
}

inline bool takesControls(uint32_t request)
{
	return request == VIDIOC_G_EXT_CTRLS || request == VIDIOC_S_EXT_CTRLS || request == VIDIOC_TRY_EXT_CTRLS;
}

/* The array that the kernel copies in and out with the argument. Empty if it is too long. */
inline UserArray nestedArray(uint32_t request, const void *argument)
{
	auto array = [](auto address, uint32_t count, uint32_t limit, uint32_t itemBytes) {
		return count <= limit ? UserArray{ (uint64_t)address, count * itemBytes } : UserArray{};
	};

	if (takesBuffer(request)) {
		const auto *buffer = static_cast<const v4l2_buffer *>(argument);
		if (V4L2_TYPE_IS_MULTIPLANAR(buffer->type))
			return array(buffer->m.planes, buffer->length, VIDEO_MAX_PLANES, sizeof(v4l2_plane));
	} else if (takesControls(request)) {
		const auto *list = static_cast<const v4l2_ext_controls *>(argument);
		return array(list->controls, list->count, V4L2_CID_MAX_CTRLS, sizeof(v4l2_ext_control));
	} else if (request == VIDIOC_SUBDEV_G_ROUTING || request == VIDIOC_SUBDEV_S_ROUTING) {
		const auto *routing = static_cast<const v4l2_subdev_routing *>(argument);
		return array(routing->routes, routing->len_routes, kMaxRoutes, sizeof(v4l2_subdev_route));
	}

	return {};
}

/* The dmabuf that an ioctl names for a plane, or -1. */
inline int dmabufOfPlane(uint32_t request, const void *argument, unsigned int plane)
{
	if (request != VIDIOC_QBUF && request != VIDIOC_PREPARE_BUF)
		return -1;

	const auto *buffer = static_cast<const v4l2_buffer *>(argument);
	if (buffer->memory != V4L2_MEMORY_DMABUF)
		return -1;
	if (!V4L2_TYPE_IS_MULTIPLANAR(buffer->type))
		return plane ? -1 : buffer->m.fd;

	return buffer->m.planes && plane < buffer->length ? buffer->m.planes[plane].m.fd : -1;
}

} /* namespace acamera::sim */
