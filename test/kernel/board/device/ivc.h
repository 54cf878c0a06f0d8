/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The RZ/V2H's input video control, which reads frames from memory into the ISP
 */

#pragma once

#include "hardware/frame.h"

#include "soc.h"

namespace acamera::kernel {

class Ivc : public RegisterFile
{
public:
	Ivc(Soc &soc, sim::FrameSink &isp);

private:
	void written(uint32_t offset, uint32_t before) override;
	void send();
	void interrupt();

	Soc &soc_;
	sim::FrameSink &isp_;
	bool busy_ = false;
	std::vector<uint16_t> samples_; /* The renderer's alone. */
};

} /* namespace acamera::kernel */
