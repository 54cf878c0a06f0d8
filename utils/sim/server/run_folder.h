/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The temporary folder that stands in for parts of /dev, /sys and /run
 */

#pragma once

#include <filesystem>
#include <string>

#include "v4l2/node.h"

namespace acamera::sim {

class RunFolder
{
public:
	/* Throws std::filesystem::filesystem_error. */
	RunFolder();
	~RunFolder();

	RunFolder(const RunFolder &) = delete;
	RunFolder &operator=(const RunFolder &) = delete;

	const std::string &path() const { return path_; }
	void publish(const Node &node) const;

private:
	void link(const std::string &from, const std::string &to) const;
	void write(const std::string &file, const std::string &text) const;

	std::string path_;
};

} /* namespace acamera::sim */
