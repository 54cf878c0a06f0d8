/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Device nodes, and the system calls that they answer
 */

#include "v4l2/node.h"

namespace acamera::sim {

int File::ioctl(Ioctl &call)
{
	if (call.argument.size() != _IOC_SIZE(call.request))
		return -EFAULT;

	const UserArray nested = nestedArray(call.request, call.argument.data());
	if (call.array.size() != nested.bytes)
		return -EFAULT;

	const int result = handle(call);

	/* A failed list of controls still says which one was at fault. */
	const bool copyBack = !result || takesControls(call.request);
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
