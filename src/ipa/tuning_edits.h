/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read and change a tuning key by key
 */

#pragma once

#include <optional>
#include <string>

#include "ipa/tuning.h"
#include "ipc/messages.h"

namespace libcamera::ipa::acamera {

/* A line of "PATH: VALUE" for each value at or below `key`, such as Agc or Awb.locus[0].red. Empty if there is none. */
std::string listValues(const Tuning &tuning, const std::string &key);

/* The rules between keys are checked once all are applied. The value `null` takes a key back to its default. */
std::optional<Tuning> applyEdits(const Tuning &tuning, const std::vector<TuningEdit> &edits, std::string &error);

} /* namespace libcamera::ipa::acamera */
