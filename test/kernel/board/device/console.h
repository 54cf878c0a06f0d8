/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The command's standard streams and exit status
 */

#pragma once

#include "soc.h"

namespace acamera::kernel {

class Console : public Device
{
public:
	std::size_t read(uint32_t offset, std::span<uint8_t> bytes) override;
	void write(uint32_t offset, std::span<const uint8_t> bytes) override;

	std::optional<int> exitStatus() const { return exitStatus_; }

private:
	std::optional<int> exitStatus_;
};

} /* namespace acamera::kernel */
