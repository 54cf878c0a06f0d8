/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A whole set of parameter blocks
 */

#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace acamera::c55 {

/**
 * \brief The latest block of each type, out of any number of parameter buffers
 *
 * A parameter buffer holds only changes. Merged in order, a camera's buffers give its whole settings, from which an
 * ISP can be brought up to date whatever it held before. Blocks are kept byte for byte, and copies of a set share them.
 */
class ParamsSet
{
public:
	/**
	 * \brief Take the blocks of a buffer in place of those of the same types
	 * \return 0, or -EINVAL if the buffer does not divide into blocks, in which case nothing changes
	 */
	int merge(std::string_view buffer);

	/** \brief A parameter buffer with every block */
	std::string whole() const { return changesFrom({}); }
	/** \brief A parameter buffer with the blocks that \a held lacks, or has with other contents */
	std::string changesFrom(const ParamsSet &held) const;
	/** \brief Whether changesFrom() would give any block */
	bool differsFrom(const ParamsSet &held) const;

private:
	struct Block {
		uint16_t type;
		std::shared_ptr<const std::string> bytes;
	};

	bool contains(const Block &block) const;

	/* In the order in which their types first came, which is the order in which the driver gets them. */
	std::vector<Block> blocks_;
};

} /* namespace acamera::c55 */
