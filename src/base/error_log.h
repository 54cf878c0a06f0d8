/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How code on the device reports a failure
 */

#pragma once

#include <string>
#include <utility>

namespace acamera::base {

/**
 * \brief Takes the log line of a function that fails
 *
 * Code on the device returns a negative errno and writes a log line. Code that
 * cannot use libcamera's log writes the line here. Its caller knows who should
 * see it: libcamera's log, the other end of a socket, or the user of a tool.
 *
 * A line reads "FILE: cause" or "FILE:LINE: cause". Only the first is kept,
 * because later failures tend to follow from it.
 */
class ErrorLog
{
public:
	/** \return \a error, so that a function can end with `return log.fail(-EINVAL, ...)` */
	int fail(int error, std::string line)
	{
		if (!error_) {
			error_ = error;
			message_ = std::move(line);
		}

		return error;
	}

	/** \return The negative errno of the first failure, or 0 */
	int error() const { return error_; }
	const std::string &message() const { return message_; }

private:
	int error_ = 0;
	std::string message_;
};

} /* namespace acamera::base */
