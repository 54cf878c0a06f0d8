/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Names and device numbers of the simulated nodes
 */

#pragma once

#include <cstdint>

/* The preloaded library uses this too, so it must need nothing but libc. */

namespace acamera::sim {

enum class NodeKind : uint8_t {
	Media,
	Video,
	Subdev,
};

inline constexpr NodeKind kNodeKinds[] = { NodeKind::Media, NodeKind::Video, NodeKind::Subdev };
inline constexpr unsigned int kVideoMajor = 81;
inline constexpr unsigned int kMediaMajor = 240;
/* Clear of the minors that a real camera on the same machine would have. */
inline constexpr unsigned int kFirstMinor = 160;
inline constexpr unsigned int kMaxVideoNodes = 32;

constexpr const char *nodePrefix(NodeKind kind)
{
	if (kind == NodeKind::Media)
		return "media";

	return kind == NodeKind::Video ? "video" : "v4l-subdev";
}

struct NodeNumber {
	constexpr unsigned int majorNumber() const { return kind == NodeKind::Media ? kMediaMajor : kVideoMajor; }

	constexpr unsigned int minorNumber() const
	{
		return kFirstMinor + (kind == NodeKind::Subdev ? kMaxVideoNodes : 0) + index;
	}

	NodeKind kind;
	unsigned int index;
};

} /* namespace acamera::sim */
