/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The application's controls, kept for another IPA
 */

#pragma once

#include <vector>

#include <libcamera/controls.h>

namespace libcamera::acamera {

/* A value means something only under the mode that it came with, so the order is kept. Each control is held once. */
class ControlHistory
{
public:
	void add(const ControlList &request);
	void clear() { lists_.clear(); }

	/* Applied in order, they leave the settings that all the requests did. */
	const std::vector<ControlList> &lists() const { return lists_; }

private:
	std::vector<ControlList> lists_;
};

} /* namespace libcamera::acamera */
