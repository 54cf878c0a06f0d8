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

/* Black level, gains, bilinear demosaicing, a matrix, gamma and statistics, into XRGB8888 on its default two threads.
 */
class SoftIsp
{
public:
	static constexpr unsigned int kThreads = 2;

	explicit SoftIsp(const softisp::RawView &raw);
	~SoftIsp();

	void process();
	/* It leaves out a border. */
	softisp::Size outputSize() const;

private:
	struct Private;
	std::unique_ptr<Private> d_;
};

} /* namespace acamera::bench */
