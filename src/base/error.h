/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How tools report a failure
 */

#pragma once

#include <stdexcept>
#include <string>

#include "base/error_log.h"

namespace acamera::base {

/**
 * \brief What tools and their libraries throw. Code on the device uses ErrorLog instead.
 *
 * The message is for the user. It reads "SUBJECT: cause" or "FILE:LINE: cause".
 */
class Error : public std::runtime_error
{
public:
	using std::runtime_error::runtime_error;

	Error(const std::string &subject, const std::string &cause) : std::runtime_error(subject + ": " + cause) {}

	Error(const std::string &file, unsigned int line, const std::string &cause)
		: Error(file + ":" + std::to_string(line), cause)
	{
	}

	/** \brief Pass on the failure of a function that is also used on the device */
	explicit Error(const ErrorLog &log) : std::runtime_error(log.message()) {}
};

} /* namespace acamera::base */
