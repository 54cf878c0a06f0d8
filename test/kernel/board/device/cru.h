/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The RZ/V2H's CSI-2 receiver and capture unit, as far as their drivers use them
 */

#pragma once

#include "hardware/frame.h"

#include "soc.h"

namespace acamera::kernel {

class Csi2Receiver : public RegisterFile
{
public:
	Csi2Receiver();

	bool receiving() const;
};

class Cru : public RegisterFile, public sim::FrameSink
{
public:
	Cru(Soc &soc, const Csi2Receiver &receiver);

	bool wantsPixels() const override;
	void frameStart(const sim::Frame &frame) override;
	void frameEnd(const sim::Frame &frame) override;

private:
	void written(uint32_t offset, uint32_t before) override;

	Soc &soc_;
	const Csi2Receiver &receiver_;
	unsigned int bank_ = 0;
	std::optional<uint64_t> target_; /* The address of the frame under way. */
};

} /* namespace acamera::kernel */
