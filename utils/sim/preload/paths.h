/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which paths belong to the simulator
 */

#pragma once

#include <climits>
#include <cstring>
#include <fcntl.h>
#include <optional>

#include "v4l2/node_name.h"

namespace acamera::sim {

/* What follows the prefix, or null. */
inline const char *after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? nullptr : text + strlen(prefix);
}

/* A path, moved into the simulator's folder if it is one of its own. Keeps errno. */
class MappedPath
{
public:
	static constexpr std::size_t kRoom = 512;

	/* A relative path starts from the folder, as for openat(). */
	MappedPath(int folder, const char *path);
	explicit MappedPath(const char *path) : MappedPath(AT_FDCWD, path) {}

	MappedPath(const MappedPath &) = delete;
	MappedPath &operator=(const MappedPath &) = delete;

	const char *get() const { return path_; }
	bool moved() const { return path_ == storage_; }
	const std::optional<NodeNumber> &node() const { return node_; }

private:
	void map(const char *path);
	/* Moves the path if its first `length` bytes exist in the simulator's folder. */
	bool move(const char *path, std::size_t length);

	const char *path_;
	std::optional<NodeNumber> node_;
	char storage_[kRoom];
};

} /* namespace acamera::sim */
