/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How acamera-still speaks, and reports a failure
 */

#pragma once

#include <cstdio>
#include <filesystem>
#include <iomanip>
#include <sstream>
#include <string>

#include "base/error.h"
#include "softisp/image.h"

namespace acamera::still {

namespace fs = std::filesystem;

using base::Error;

/** These write a line in one piece, since several threads do. */
inline void report(const std::string &line)
{
	std::fputs((line + '\n').c_str(), stdout);
	std::fflush(stdout);
}

inline void remark(const std::string &line)
{
	std::fputs(("acamera-still: " + line + '\n').c_str(), stderr);
}

inline std::string toString(base::Size size)
{
	return std::to_string(size.width) + "x" + std::to_string(size.height);
}

inline std::string toString(double value, int decimals)
{
	std::ostringstream text;
	text << std::fixed << std::setprecision(decimals) << value;

	return text.str();
}

} /* namespace acamera::still */
