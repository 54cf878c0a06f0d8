/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's pixel pipeline and statistics on the CPU
 */

#pragma once

#include <array>
#include <memory>
#include <optional>

#include "c55/settings.h"
#include "c55/statistics.h"
#include "softisp/image.h"

namespace acamera::softisp {

/* By c55::Pipe. Statistics are gathered even when there is no output. */
using Outputs = std::array<std::optional<Output>, c55::kPipes>;

enum class DemosaicMethod : uint8_t {
	EdgeDirected,
	Bilinear,
};

class Processor
{
public:
	explicit Processor(unsigned int threads, DemosaicMethod demosaic = DemosaicMethod::EdgeDirected);
	~Processor();

	/* The next frame is not one of the same scene. */
	void forgetHistory();

	void process(const RawView &raw, const c55::IspSettings &settings, const Outputs &outputs,
		     c55::Statistics &statistics);

	/* Full-colour input skips every raw stage. The planes are R, G and B. */
	void processRgb(const std::array<RawView, 3> &planes, const c55::IspSettings &settings, const Outputs &outputs,
			c55::Statistics &statistics);

private:
	class Private;
	std::unique_ptr<Private> d_;
};

} /* namespace acamera::softisp */
