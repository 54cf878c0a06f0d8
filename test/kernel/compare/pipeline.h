/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sets the graph up for streaming
 */

#pragma once

#include <optional>

#include "graph.h"

namespace acamera::compare {

struct Size {
	uint32_t width;
	uint32_t height;
};

inline constexpr Size kSmallest{ 640, 480 };

struct Output {
	uint32_t fourcc;
	Size size = kSmallest;
};

/* What is missing has its link switched off. */
struct Pipeline {
	enum class Source : uint8_t {
		Pattern,
		RgbPattern,
		Input, /* The sensor, at its own size, or the IVC. */
	};

	Source source = Source::Pattern;
	Size size = kSmallest;
	std::optional<Output> fr = Output{ V4L2_PIX_FMT_XBGR32 };
	std::optional<Output> ds{};
	bool params = true;
	bool stats = true;
};

/* These leave no trace, and throw if the driver refuses. */
void configure(const Graph &graph, const Pipeline &pipeline);
v4l2_mbus_framefmt getPad(const Device &subdev, uint32_t pad);
v4l2_mbus_framefmt setPad(const Device &subdev, uint32_t pad, uint32_t code, Size size);

} /* namespace acamera::compare */
