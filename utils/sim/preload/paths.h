/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which paths belong to the simulator
 */

#pragma once

#include <climits>
#include <optional>

#include "v4l2/node_name.h"

namespace acamera::sim {

/* A path, moved into the simulator's folder if it is one of its own. Keeps errno. */
class MappedPath
{
public:
	explicit MappedPath(const char *path);

	MappedPath(const MappedPath &) = delete;
	MappedPath &operator=(const MappedPath &) = delete;

	const char *get() const { return path_; }
	bool moved() const { return path_ == storage_; }
	const std::optional<NodeNumber> &node() const { return node_; }

private:
	/* Moves the path if its first `length` bytes exist in the simulator's folder. */
	bool move(const char *root, int length);

	const char *path_;
	std::optional<NodeNumber> node_;
	char storage_[512];
};

} /* namespace acamera::sim */
