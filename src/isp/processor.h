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

#include "abi/settings.h"
#include "abi/statistics.h"
#include "isp/image.h"

namespace acamera::isp {

/* By abi::Pipe. Statistics are gathered even when there is no output. */
using Outputs = std::array<std::optional<Output>, abi::kPipes>;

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

	void process(const RawView &raw, const abi::IspSettings &settings,
		     const Outputs &outputs, abi::Statistics &statistics);

	/* Full-colour input skips every raw stage. The planes are R, G and B. */
	void processRgb(const std::array<RawView, 3> &planes, const abi::IspSettings &settings,
			const Outputs &outputs, abi::Statistics &statistics);

private:
	class Private;
	std::unique_ptr<Private> d_;
};

} /* namespace acamera::isp */
