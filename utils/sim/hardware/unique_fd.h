/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A file descriptor that closes itself
 */

#pragma once

#include <unistd.h>
#include <utility>

namespace acamera::sim {

class UniqueFd
{
public:
	UniqueFd() = default;
	explicit UniqueFd(int fd) : fd_(fd) {}
	UniqueFd(UniqueFd &&other) noexcept : fd_(other.release()) {}

	~UniqueFd()
	{
		if (valid())
			close(fd_);
	}

	UniqueFd &operator=(UniqueFd &&other) noexcept
	{
		UniqueFd old(std::exchange(fd_, other.release()));
		return *this;
	}

	int get() const { return fd_; }
	bool valid() const { return fd_ >= 0; }
	int release() { return std::exchange(fd_, -1); }

private:
	int fd_ = -1;
};

} /* namespace acamera::sim */
