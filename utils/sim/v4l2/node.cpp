/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Device nodes, and the system calls that they answer
 */

#include "v4l2/node.h"

namespace acamera::sim {

namespace {

bool takesRoutes(uint32_t request)
{
	return request == VIDIOC_SUBDEV_G_ROUTING || request == VIDIOC_SUBDEV_S_ROUTING;
}

/* An array that is too long is refused before any driver is asked. */
int checkArrayLength(Ioctl &call)
{
	if (takesRoutes(call.request))
		return call.as<v4l2_subdev_routing>().len_routes > kMaxRoutes ? -E2BIG : 0;
	if (takesControls(call.request))
		return call.as<v4l2_ext_controls>().count > V4L2_CID_MAX_CTRLS ? -EINVAL : 0;
	if (takesBuffer(call.request) && V4L2_TYPE_IS_MULTIPLANAR(call.as<v4l2_buffer>().type))
		return call.as<v4l2_buffer>().length > VIDEO_MAX_PLANES ? -EINVAL : 0;

	return 0;
}

} /* namespace */

int File::ioctl(Ioctl &call)
{
	if (call.argument.size() != _IOC_SIZE(call.request))
		return -EFAULT;

	if (const int error = checkArrayLength(call))
		return error;

	const UserArray nested = nestedArray(call.request, call.argument.data());
	if (call.array.size() != nested.bytes)
		return -EFAULT;

	const int result = handle(call);

	/* A failed list of controls still says which one was at fault. */
	const bool copyBack =
		!result || (result != -ENOTTY && (takesControls(call.request) || takesRoutes(call.request)));
	if (copyBack && (_IOC_DIR(call.request) & _IOC_READ)) {
		call.copyToUser(call.argumentAddress, call.argument);
		call.copyToUser(nested.address, call.array);
	}

	return result;
}

void NodeTable::add(Node &node)
{
	node.index_ = std::count_if(nodes_.begin(), nodes_.end(),
				    [&](const Node *other) { return other->kind_ == node.kind_; });
	nodes_.push_back(&node);
}

} /* namespace acamera::sim */
