/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read and change a tuning key by key
 */

#pragma once

#include <string>
#include <vector>

#include "ipa/core/tuning.h"
#include "ipc/messages.h"

namespace libcamera::ipa::acamera {

/* A line of "PATH: VALUE" for each value at or below `key`, such as Agc or Awb.locus[0].red. Empty if there is none. */
std::string listValues(const ::acamera::core::Tuning &tuning, const std::string &key);

/**
 * \brief Change keys of a tuning. The value `null` takes a key back to its default.
 * \return 0, or -EINVAL, in which case nothing has changed. The rules between keys are checked last.
 */
[[nodiscard]] int applyEdits(const std::vector<TuningEdit> &edits, ::acamera::core::Tuning &tuning,
			     ::acamera::base::ErrorLog &log);

} /* namespace libcamera::ipa::acamera */
