/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the handler and the IPA log during a test
 */

#pragma once

#pragma once

#include <fcntl.h>
#include <iostream>
#include <unistd.h>

#include "support/simulation.h"

namespace acamera::test {

class Log
{
public:
	Log() : saved_(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0))
	{
		const int file = open((folder_.path() / "log").c_str(), O_WRONLY | O_CREAT | O_APPEND, 0600);
		dup2(file, STDERR_FILENO);
		close(file);
	}

	~Log()
	{
		dup2(saved_, STDERR_FILENO);
		close(saved_);
		std::cerr << text();
	}

	std::string text() const { return rig::readAll(folder_.path() / "log"); }

	unsigned int count(std::string_view words) const
	{
		const std::string all = text();
		unsigned int found = 0;
		for (std::size_t at = all.find(words); at != std::string::npos; at = all.find(words, at + 1))
			found++;

		return found;
	}

private:
	rig::TemporaryFolder folder_;
	int saved_;
};

} /* namespace acamera::test */
