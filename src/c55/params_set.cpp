/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A whole set of parameter blocks
 */

#include "c55/params_set.h"

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "c55/uapi.h"

namespace acamera::c55 {

int ParamsSet::merge(std::string_view buffer)
{
	if (buffer.size() < sizeof(uapi::BufferHeader))
		return -EINVAL;

	std::vector<Block> merged = blocks_;

	for (std::string_view rest = buffer.substr(sizeof(uapi::BufferHeader)); !rest.empty();) {
		uapi::BlockHeader header{};
		std::memcpy(&header, rest.data(), std::min(rest.size(), sizeof(header)));
		if (header.size < sizeof(header) || header.size > rest.size())
			return -EINVAL;

		Block block{ header.type, std::make_shared<const std::string>(rest.substr(0, header.size)) };
		rest.remove_prefix(header.size);

		if (const auto same = std::ranges::find(merged, block.type, &Block::type); same != merged.end())
			*same = std::move(block);
		else
			merged.push_back(std::move(block));
	}

	blocks_ = std::move(merged);
	return 0;
}

bool ParamsSet::contains(const Block &block) const
{
	const auto same = std::ranges::find(blocks_, block.type, &Block::type);

	return same != blocks_.end() && (same->bytes == block.bytes || *same->bytes == *block.bytes);
}

bool ParamsSet::differsFrom(const ParamsSet &held) const
{
	return !std::ranges::all_of(blocks_, [&](const Block &block) { return held.contains(block); });
}

std::string ParamsSet::changesFrom(const ParamsSet &held) const
{
	std::string buffer(sizeof(uapi::BufferHeader), '\0');

	for (const Block &block : blocks_) {
		if (!held.contains(block))
			buffer += *block.bytes;
	}

	const uapi::BufferHeader header{ V4L2_ISP_PARAMS_VERSION_V1,
					 static_cast<uint32_t>(buffer.size() - sizeof(header)) };
	std::memcpy(buffer.data(), &header, sizeof(header));

	return buffer;
}

} /* namespace acamera::c55 */
