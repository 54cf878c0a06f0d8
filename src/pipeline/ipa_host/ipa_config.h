/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * All that an IPA is started from
 */

#pragma once

#include "pipeline/ipa_host/file_broker.h"

namespace libcamera::acamera {

/** Two IPAs that are started from the same configuration have the same tuning, whatever is on the disk by then. */
struct IpaConfig {
	/**
	 * \brief Adds an edit to the tuning, and drops the earlier ones that it overwrites
	 * \return 0, or -ENOSPC if there are too many different edits
	 */
	int addEdit(const ipc::TuningEdit &edit, base::ErrorLog &log);

	std::string program;
	std::string module;
	ipc::Init init;
	FileBroker files;
};

} /* namespace libcamera::acamera */
