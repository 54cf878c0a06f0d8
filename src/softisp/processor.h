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

/** By c55::Pipe. Statistics are gathered even when there is no output. */
using Outputs = std::array<std::optional<Output>, c55::kPipes>;

enum class DemosaicMethod : uint8_t {
	EdgeDirected,
	Bilinear,
};

/** \brief The Mali-C55's pixel pipeline and statistics, computed on the CPU from the same settings */
class Processor
{
public:
	explicit Processor(unsigned int threads, DemosaicMethod demosaic = DemosaicMethod::EdgeDirected);
	~Processor();

	/** \brief Tell the temporal denoiser that the next frame shows another scene */
	void forgetHistory();

	/**
	 * \brief Process a raw frame into the \a outputs, and measure it
	 * \return 0, or -EINVAL if the frame's size, stride or bit depth is impossible,
	 * in which case no output is written and the statistics are zero
	 */
	int process(const RawView &raw, const c55::IspSettings &settings, const Outputs &outputs,
		    c55::Statistics &statistics);

	/** \brief As process(), for \a planes of red, green and blue, which skip every raw stage */
	int processRgb(const std::array<RawView, 3> &planes, const c55::IspSettings &settings, const Outputs &outputs,
		       c55::Statistics &statistics);

private:
	class Private;
	std::unique_ptr<Private> d_;
};

} /* namespace acamera::softisp */
