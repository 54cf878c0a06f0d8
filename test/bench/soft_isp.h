/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * libcamera's software ISP, as a peer
 */

#pragma once

#include <memory>

#include "softisp/image.h"

namespace acamera::bench {

/**
 * \brief libcamera's DebayerCpu, working on one frame again and again
 *
 * It applies black level, gains, bilinear demosaicing, a matrix and gamma, and gathers statistics. It writes XRGB8888
 * on its default two threads, and leaves out a border of two columns on each side.
 */
class SoftIsp
{
public:
	enum class Buffers : uint8_t {
		MappedForEachFrame, /**< As libcamera ships */
		MappedOnce, /**< As our ISP gets them */
	};

	static constexpr unsigned int kThreads = 2;

	explicit SoftIsp(const softisp::RawView &raw);
	~SoftIsp();

	/** \brief Throws if the peer fails the frame */
	void process(Buffers buffers);

private:
	struct Private;
	std::unique_ptr<Private> d_;
};

} /* namespace acamera::bench */
