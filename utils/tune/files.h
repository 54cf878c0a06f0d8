/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tool's input and output files
 */

#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "ipa/core/tuning.h"
#include "tune/error.h"

namespace acamera::tune {

std::string readFile(const std::filesystem::path &file, std::size_t maxBytes);
/** The file that the IPA would take for a sensor. */
std::filesystem::path installedTuning(const std::string &sensor);
/** The defaults for an empty path. */
core::Tuning loadTuning(const std::filesystem::path &file);

/** To be called before the work, so that none of it is wasted. */
void checkOutput(const std::filesystem::path &output, const std::vector<std::filesystem::path> &inputs);
void writeFile(const std::filesystem::path &file, const std::string &text);
/** Refuses to write a tuning that the IPA would refuse to read. */
void writeTuning(const std::filesystem::path &file, const core::Tuning &tuning, const std::string &comment);

/** To so many significant digits, which keeps a file readable. */
double rounded(double value, int digits = 4);

} /* namespace acamera::tune */
