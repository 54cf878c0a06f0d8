/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Memory that the hardware and its client share
 */

#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "hardware/unique_fd.h"

namespace acamera::sim {

class Memory
{
public:
	/* Device and inode: the same through every descriptor of a buffer. */
	using Id = std::pair<uint64_t, uint64_t>;

	static std::shared_ptr<Memory> allocate(std::size_t bytes);
	/* Anything that can be mapped serves as a dmabuf. The caller keeps `fd`. */
	static std::shared_ptr<Memory> import(int fd, bool writable);
	/* What a DMA address leads to. Null unless it all lies within `whole`. */
	static std::shared_ptr<Memory> part(std::shared_ptr<Memory> whole, uint64_t offset, uint64_t bytes);
	static std::optional<Id> identify(int fd);

	Memory(const Memory &) = delete;
	Memory &operator=(const Memory &) = delete;
	~Memory();

	uint8_t *data() const { return data_; }
	std::size_t size() const { return size_; }
	Id id() const { return id_; }
	/* Only allocated memory has one. */
	int fd() const { return fd_.get(); }

private:
	Memory() = default;

	uint8_t *data_ = nullptr;
	std::size_t size_ = 0;
	Id id_;
	UniqueFd fd_;
	std::shared_ptr<Memory> whole_;
};

std::size_t alignToPage(std::size_t bytes);

} /* namespace acamera::sim */
